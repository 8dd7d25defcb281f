// Links the charts' time axes through the URL, opens a region from the map, and exports CSV.
(() => {
  const { set, go, carried, unescaped } = window.hitwatch;
  const wired = new WeakSet();

  function wire(plot) {
    if (wired.has(plot) || !plot.on) return;
    wired.add(plot);
    if (plot.closest("[data-linked]")) {
      plot.on("plotly_relayout", (change) => {
        const [from, to] = [0, 1].map((end) => change[`xaxis.range[${end}]`]?.slice(0, 10));
        if (from && to && from < to) set({ from, to });
        else if (change["xaxis.autorange"]) set({ from: null, to: null });
      });
    }
    plot.on("plotly_click", ({ points: [point] }) => {
      if (point.data.type === "scattergeo") go(carried(point.customdata[1]));
    });
  }

  // A chart is drawn some time after its element appears, so it is wired on first approach.
  document.addEventListener("pointerover", ({ target }) => {
    const plot = target.closest?.(".js-plotly-plot");
    if (plot) wire(plot);
  });
  document.addEventListener("hitwatch:drawn", () => document.querySelectorAll(".js-plotly-plot").forEach(wire));

  function cell(value) {
    if (value === null || value === undefined) return "";
    if (typeof value === "number") return String(value);
    // A leading quote keeps a spreadsheet from running a name as a formula.
    const text = unescaped(String(value)).replace(/^[=+\-@\t\r]/, "'$&");
    return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }

  function positionOf(trace, index) {
    if (trace.x) return trace.x[index];
    if (typeof trace.x0 !== "string") return (trace.x0 ?? 0) + index * (trace.dx ?? 1);
    return new Date(Date.parse(trace.x0) + index * trace.dx).toISOString().slice(0, 10);
  }

  function rowsOf({ data, layout }) {
    if (layout.geo) {
      const rows = data.flatMap((trace) => trace.customdata.map(([name, , rate]) => [name, trace.name, rate]));
      return [["region", "status", "total_rate"], ...rows];
    }
    const traces = data.filter((trace) => trace.y?.length && !trace.meta?.is_mark);
    const rows = new Map();
    traces.forEach((trace, column) => {
      const gaps = new Set(trace.meta?.gaps);
      const repeats = new Map();
      trace.y.forEach((value, index) => {
        if (value === null || gaps.has(index)) return;
        const x = positionOf(trace, index);
        repeats.set(x, (repeats.get(x) ?? 0) + 1);
        const key = `${x} ${repeats.get(x)}`;
        if (!rows.has(key)) rows.set(key, [x, ...traces.map(() => null)]);
        rows.get(key)[column + 1] = value;
      });
    });
    const first = layout.xaxis.type === "date" ? "date" : (layout.xaxis.title?.text ?? "x");
    const names = traces.map((trace) => trace.name + (trace.fill === "tonexty" ? ", high" : ""));
    return [[first, ...names], ...[...rows.values()].sort(([a], [b]) => (a > b) - (a < b))];
  }

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-csv]");
    const plot = button?.closest(".chart").querySelector(".js-plotly-plot");
    if (!plot) return;
    const text = rowsOf(plot).map((row) => row.map(cell).join(",")).join("\r\n");
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(["\ufeff", text, "\r\n"], { type: "text/csv" }));
    const subject = document.title.split(" · ")[0].replace(/[^\p{L}\p{N}]+/gu, "-");
    link.download = `hitwatch-${subject}-${button.dataset.csv}.csv`.replace(/-+/g, "-").toLowerCase();
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10000);
  });
})();
