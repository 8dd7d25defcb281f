// The quick way from a slider to the charts beside it. Dash's renderer takes longer to schedule a
// callback and hand out its answer than the server and Plotly take together. So the part's last
// request is sent again with the new URL, its charts are drawn at once, and Dash gets the rest after.
(() => {
  const { setProps, here, publish } = window.hitwatch;
  const send = window.fetch;
  const calls = new Map();

  window.fetch = async (resource, options) => {
    const body = String(resource).includes("_dash-update-component") && JSON.parse(options.body);
    if (!body) return send(resource, options);
    const call = { resource, options, body, running: true };
    calls.set(body.inputs[0]?.id, call);
    try {
      return await send(resource, options);
    } finally {
      call.running = false;
    }
  };

  async function repeat(key, part, failed) {
    const call = { ...calls.get(key), repeated: true };
    calls.set(key, call);
    const body = JSON.stringify({ ...call.body, state: [{ ...call.body.state[0], value: here() }] });
    const page = calls.get("page-refresh");
    const superseded = () => calls.get(key) !== call || calls.get("page-refresh") !== page;
    part.dataset.repeating = "";
    try {
      const answer = await send(call.resource, { ...call.options, body, signal: null });
      const outputs = Object.entries((await answer.json()).response);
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
      for (const [id, props] of rest) setProps(id.startsWith("{") ? JSON.parse(id) : id, props);
    } catch {
      if (!superseded()) failed();
    } finally {
      const latest = calls.get(key);
      if (latest === call || !latest.repeated) delete part.dataset.repeating;
      // A request that Dash had already queued can overtake this one with an older URL.
      const outdated = JSON.stringify(latest.body.state[0].value) !== JSON.stringify(here());
      if (!latest.repeated && outdated && part.isConnected) failed();
    }
  }

  // Says whether it took the part on. If its request then fails, Dash's own way is tried.
  window.hitwatch.shortcut = (part, failed) => {
    const key = `${part.dataset.part}-refresh`;
    if (!calls.has(key) || calls.get(key).running) return false;
    repeat(key, part, failed);
    return true;
  };
})();
