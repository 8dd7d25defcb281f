// Says so when the server stops answering, and shows a source as soon as its download ends.
(() => {
  const failed = new Set();

  // The notice stays until every callback that failed has since succeeded, or the page is redrawn.
  function note(callback, succeeded) {
    if (succeeded && callback === "page.children") failed.clear();
    failed[succeeded ? "delete" : "add"](callback);
    document.getElementById("trouble").hidden = !failed.size;
  }

  window.hitwatch.dashInternals.watchCallbacks((callback) => (outcome) => {
    if (outcome !== "abandoned") note(callback, outcome === "answered");
  });

  setInterval(async () => {
    const source = document.querySelector("[data-awaits]")?.dataset.awaits;
    if (!source) return;
    const health = await fetch("healthz").then((response) => response.json(), () => null);
    if (health && !health.downloading.includes(source)) window.hitwatch.showPage();
  }, 2000);
})();
