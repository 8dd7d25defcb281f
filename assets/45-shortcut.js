// The quick way from a slider to the charts beside it. Dash's renderer takes longer to schedule a
// callback and hand out its answer than the server and Plotly take together. So the part's last
// request is sent again with the new URL, its charts are drawn at once, and Dash gets the rest after.
(() => {
  const { setProps, here, publish } = window.hitwatch;
  const { lastCall, replay } = window.hitwatch.dashInternals;

  async function show(call, key, part, failed) {
    const page = lastCall("page-refresh");
    const superseded = () => lastCall(key) !== call || lastCall("page-refresh") !== page;
    part.dataset.repeating = "";
    try {
      const outputs = await call.outputs;
      if (superseded()) return;
      const drawings = [];
      const rest = outputs.filter(([id, { figure }]) => {
        const plot = figure?.data.length && document.getElementById(id)?.querySelector(".js-plotly-plot");
        if (!plot?.offsetParent) return true;
        drawings.push(window.Plotly.react(plot, { ...figure, layout: { ...figure.layout, autosize: true } }));
      });
      if (drawings.length) await new Promise((done) => document.addEventListener("hitwatch:painted", done, { once: true }));
      if (superseded()) return;
      publish();
      for (const [id, props] of rest) setProps(id, props);
    } catch {
      if (!superseded()) failed();
    } finally {
      const latest = lastCall(key);
      if (latest === call || !latest.replayed) delete part.dataset.repeating;
      // A request that Dash had already queued can overtake this one with an older URL.
      const outdated = JSON.stringify(latest.location) !== JSON.stringify(here());
      if (!latest.replayed && outdated && part.isConnected) failed();
    }
  }

  // Says whether it took the part on. If its request then fails, Dash's own way is tried.
  window.hitwatch.shortcut = (part, failed) => {
    const key = `${part.dataset.part}-refresh`;
    const call = replay(key, here());
    if (call) show(call, key, part, failed);
    return Boolean(call);
  };
})();
