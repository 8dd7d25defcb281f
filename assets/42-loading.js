// Says that the page is loading, once the server has kept it waiting long enough to notice.
(() => {
  const PATIENCE_MS = 700;
  let running = 0;
  let timer;

  function say(text) {
    document.getElementById("loading").textContent = text;
  }

  window.hitwatch.dashInternals.watchCallbacks(() => {
    if (running++ === 0) timer = setTimeout(say, PATIENCE_MS, "Loading…");
    return () => {
      if (--running > 0) return;
      clearTimeout(timer);
      say("");
    };
  });
})();
