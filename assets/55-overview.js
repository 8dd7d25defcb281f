// Redraws the overview while a source is being downloaded, so that its card fills in by itself.
(() => {
  const PAUSE_MS = 1500;

  setInterval(() => {
    const cards = document.getElementById("overview");
    const isBusy = cards?.dataset.dashIsLoading === "true";
    if (cards?.querySelector("[data-downloading]") && !isBusy && !document.hidden) {
      window.hitwatch.setProps("overview-refresh", { data: Date.now() });
    }
  }, PAUSE_MS);
})();
