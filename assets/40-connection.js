// Says so when the server stops answering, and shows a source as soon as its download ends.
(() => {
  const send = window.fetch;
  window.fetch = async (resource, options) => {
    if (!String(resource).includes("_dash-update-component")) return send(resource, options);
    const trouble = document.getElementById("trouble");
    try {
      const response = await send(resource, options);
      trouble.hidden = response.ok;
      return response;
    } catch (error) {
      trouble.hidden = error.name === "AbortError";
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
