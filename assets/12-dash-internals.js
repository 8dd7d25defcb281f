// Everything that leans on how Dash works inside, which any release of Dash may change.
//
// | what is done                  | what it assumes                            | where that does not hold     |
// | ----------------------------- | ------------------------------------------ | ---------------------------- |
// | `window.fetch` is wrapped, to | A callback is a POST of JSON to            | The request passes unseen:   |
// | see callbacks start and end   | `_dash-update-component`, with `output`    | no notice of a lost server   |
// | A part's last request is sent | Its one input is the part's trigger, its   | Dash runs the callback       |
// | again with another URL        | one state the URL; the answer's `response` | itself, from then on         |
// |                               | has the new properties by element          |                              |
// | `Plotly.react` is wrapped, to | Dash adds `plotly.min.js` on demand, and   | Charts are drawn as Dash     |
// | draw charts one at a time     | calls `react(element, { data, layout })`   | asks, with Plotly's legends  |
//
// Each assumption is checked where it is used. No other script may patch or imitate Dash.
window.hitwatch.dashInternals = (() => {
  const send = window.fetch.bind(window);
  const watchers = [];
  const lastCalls = new Map();
  let replayFits = true;
  let drawingIsWrapped = false;

  const isObject = (value) => typeof value === "object" && value !== null;

  // The body of a callback's request, or null for any other request.
  function callbackBody(resource, options) {
    if (!String(resource).includes("_dash-update-component")) return null;
    try {
      const body = JSON.parse(options.body);
      return typeof body.output === "string" ? body : null;
    } catch {
      return null;
    }
  }

  function remember(resource, options, body) {
    const { inputs, state } = body;
    const isOfPart = inputs?.length === 1 && state?.length === 1 && state[0].id === "location";
    const call = { resource, options, body, running: true, location: state?.[0]?.value };
    if (isOfPart) lastCalls.set(inputs[0].id, call);
    return call;
  }

  window.fetch = async (resource, options) => {
    const body = callbackBody(resource, options);
    if (!body) return send(resource, options);
    const call = remember(resource, options, body);
    const whenEnded = watchers.map((watcher) => watcher(body.output));
    let outcome = "failed";
    try {
      const response = await send(resource, options);
      if (response.ok) outcome = "answered";
      return response;
    } catch (error) {
      if (error.name === "AbortError") outcome = "abandoned";
      throw error;
    } finally {
      call.running = false;
      for (const ended of whenEnded) ended(outcome);
    }
  };

  // Each element's id with its new properties. Rejects if the request fails or does not fit.
  async function outputsOf({ resource, options, body }) {
    const answer = await send(resource, { ...options, body: JSON.stringify(body), signal: null });
    if (answer.status === 204) return [];
    const { response } = await answer.json().catch(() => ({}));
    if (answer.ok && isObject(response) && Object.values(response).every(isObject)) {
      return Object.entries(response).map(([id, props]) => [id.startsWith("{") ? JSON.parse(id) : id, props]);
    }
    // A server in trouble says nothing about the fit.
    if (answer.status < 500) replayFits = false;
    throw new Error("The repeated callback was not answered as expected.");
  }

  // Repeats the callback that `trigger` starts, for another location. Null if that cannot be done.
  function replay(trigger, location) {
    const last = lastCalls.get(trigger);
    if (!replayFits || !drawingIsWrapped || !last || last.running) return null;
    const body = { ...last.body, state: [{ ...last.body.state[0], value: location }] };
    const call = { ...last, body, location, replayed: true };
    call.outputs = outputsOf(call);
    lastCalls.set(trigger, call);
    return call;
  }

  // Has `draw(plot, figure, react)` stand in for Plotly's `react`, wherever the call is as assumed.
  function wrapDrawing(draw) {
    function wrap({ target }) {
      const react = window.Plotly?.react;
      if (drawingIsWrapped || !target.src?.includes("plotly.min.js") || typeof react !== "function") return;
      drawingIsWrapped = Reflect.set(window.Plotly, "react", (plot, figure, ...rest) => {
        const fits = plot instanceof Element && Array.isArray(figure?.data) && isObject(figure.layout);
        return fits && !rest.length ? draw(plot, figure, react) : react(plot, figure, ...rest);
      });
    }
    // In the capturing phase, this listener runs before Dash's own.
    document.addEventListener("load", wrap, true);
  }

  return {
    // `watcher(output)` is called as a callback starts. What it returns is called with the
    // outcome: "answered", "failed" or "abandoned".
    watchCallbacks: (watcher) => watchers.push(watcher),
    lastCall: (trigger) => lastCalls.get(trigger),
    replay,
    wrapDrawing,
  };
})();
