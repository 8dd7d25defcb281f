// Draws charts one at a time, nearest the reader first, and lets the browser paint in between.
// Otherwise the chart beside a slider would wait for all those that are out of sight.
(() => {
  const waiting = [];
  let drawing = false;
  let focus = null;

  const painted = () =>
    new Promise((done) => {
      requestAnimationFrame(() => requestAnimationFrame(done));
      setTimeout(done, 100); // A hidden tab gets no frames.
    });

  function distance({ plot }) {
    if (focus?.contains(plot)) return -1;
    const { top, bottom } = plot.getBoundingClientRect();
    return Math.max(0, top - innerHeight, -bottom);
  }

  async function drawAll() {
    drawing = true;
    await null; // Lets the other charts of the same answer join the queue.
    while (waiting.length) {
      const distances = waiting.map(distance);
      const [next] = waiting.splice(distances.indexOf(Math.min(...distances)), 1);
      next.draw();
      await painted();
      document.dispatchEvent(new Event("hitwatch:painted"));
    }
    drawing = false;
  }

  function takeTurn(plot, figure, react) {
    if (!figure.data.length && !plot.data) return react(plot, figure);
    plot.dataset.waiting = "";
    // A chart that has left the page gets no answer: Dash would go on to its next figure, and throw.
    return new Promise((resolve, reject) => {
      const draw = () => {
        delete plot.dataset.waiting;
        if (!plot.isConnected) return;
        Promise.resolve()
          .then(() => react(plot, window.hitwatch.withLegend(plot, figure)))
          .then(() => plot.isConnected && resolve(plot), reject);
      };
      waiting.push({ plot, draw });
      if (!drawing) drawAll();
    });
  }

  for (const kind of ["pointerdown", "keydown"]) {
    document.addEventListener(kind, ({ target }) => (focus = target.closest?.(".chart")), true);
  }
  window.hitwatch.dashInternals.wrapDrawing(takeTurn);
})();
