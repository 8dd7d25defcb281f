// Says so when the server stops answering, and shows a source as soon as its download ends.
(() => {
  const send = window.fetch;
  const failed = new Set();

  // The notice stays until every callback that failed has since succeeded, or the page is redrawn.
  function note(callback, succeeded) {
    if (succeeded && callback === "page.children") failed.clear();
    failed[succeeded ? "delete" : "add"](callback);
    document.getElementById("trouble").hidden = !failed.size;
  }

  window.fetch = async (resource, options) => {
    if (!String(resource).includes("_dash-update-component")) return send(resource, options);
    const { output } = JSON.parse(options.body);
    try {
      const response = await send(resource, options);
      note(output, response.ok);
      return response;
    } catch (error) {
      if (error.name !== "AbortError") note(output, false);
      throw error;
    }
  };

  setInterval(async () => {
    const source = document.querySelector("[data-awaits]")?.dataset.awaits;
    if (!source) return;
    const health = await send("healthz").then((response) => response.json(), () => null);
    if (health && !health.downloading.includes(source)) window.hitwatch.showPage();
  }, 2000);
})();
