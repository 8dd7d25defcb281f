// Legends as buttons above their charts. Plotly's own cannot be reached by keyboard, and on a
// narrow screen it covers the curves.
(() => {
  const { make, unescaped } = window.hitwatch;
  const DASHES = { dot: "2 3", dash: "6 3", dashdot: "6 2 2 2" };
  const GLYPHS = { "triangle-up": "▲", "triangle-down": "▼", diamond: "◆", x: "✕", "line-ns-open": "|" };
  const choices = new WeakMap();
  const keyOf = (trace) => trace.legendgroup ?? trace.name;

  function swatch({ type, mode, fill, fillcolor, line = {}, marker = {} }) {
    if (mode === "markers") return make("span", { style: `color: ${marker.color}` }, GLYPHS[marker.symbol] ?? "●");
    const area = type === "bar" ? marker.color : fill && fillcolor;
    const stroke = { stroke: area || line.color, "stroke-width": area ? 10 : 2, "stroke-dasharray": DASHES[line.dash] };
    // A fill is laid on twice: so small a patch of it would hardly show.
    const coats = (area ? [1, 2] : [1]).map(() => make("path", { d: "M0 5H20", ...stroke }));
    return make("svg", { viewBox: "0 0 20 10" }, ...coats);
  }

  function entry(plot, trace, shown) {
    const key = make("span", { class: "key", "aria-hidden": true }, swatch(trace));
    if (trace.meta?.is_key) return make("span", { class: "chart-key" }, key, unescaped(trace.name));
    const button = make("button", { role: "switch", "aria-checked": shown }, key, unescaped(trace.name));
    button.addEventListener("click", () => {
      const visible = button.ariaChecked !== "true";
      button.ariaChecked = visible;
      choices.get(plot).set(keyOf(trace), visible);
      const indices = plot.data.flatMap((other, i) => (keyOf(other) === keyOf(trace) ? [i] : []));
      window.Plotly.restyle(plot, { visible: visible || "legendonly" }, indices);
    });
    return button;
  }

  // Draws the figure's legend, and gives the figure with the reader's choices kept.
  window.hitwatch.withLegend = (plot, figure) => {
    const legend = plot.closest(".chart")?.querySelector(".chart-legend");
    if (!legend) return figure;
    if (!choices.has(plot)) choices.set(plot, new Map());
    const shown = (trace) => choices.get(plot).get(keyOf(trace)) ?? trace.visible !== "legendonly";
    const listed = figure.data.filter((trace) => trace.showlegend !== false && trace.name && !figure.layout.geo);
    listed.sort((a, b) => (a.legendrank ?? 1000) - (b.legendrank ?? 1000));
    legend.replaceChildren(...listed.map((trace) => entry(plot, trace, shown(trace))));
    return { ...figure, data: figure.data.map((trace) => ({ ...trace, visible: shown(trace) || "legendonly" })) };
  };
})();
