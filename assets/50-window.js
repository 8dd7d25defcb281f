// A window's range slider counts days from 1970; the URL and the reader get dates.
(() => {
  const DAY = 86400000;
  const iso = (day) => new Date(day * DAY).toISOString().slice(0, 10);
  const words = { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" };
  const dayName = (day) => new Date(day * DAY).toLocaleDateString("en-GB", words);
  window.dccFunctions = { ...window.dccFunctions, dayName };

  let pending;
  window.dash_clientside.hitwatch.windowDragged = (days, inUse) => {
    const start = window.dash_clientside.callback_context.inputs_list[0].id.window;
    clearTimeout(pending);
    if (String(days) === String(inUse)) return;
    // Each window costs a fit, so a run of arrow keys asks for the last one only.
    pending = setTimeout(() => {
      const end = document.querySelector(`[data-window="${start}"]`)?.dataset.windowEnd;
      if (end) window.hitwatch.apply({ [start]: iso(days[0]), [end]: iso(days[1]) });
    }, 200);
  };

  function nameThumbs() {
    document.querySelectorAll("[data-window] [role=slider]").forEach((thumb, index) => {
      thumb.setAttribute("aria-label", `${index % 2 ? "Last" : "First"} day of the window`);
      thumb.setAttribute("aria-valuetext", dayName(Number(thumb.getAttribute("aria-valuenow"))));
    });
  }

  document.addEventListener("hitwatch:drawn", nameThumbs);
  new MutationObserver(nameThumbs).observe(document.body, { attributeFilter: ["aria-valuenow"], subtree: true });
})();
