// The editor's buttons are redrawn by what they do, which would drop a keyboard user's place.
(() => {
  let pressed = null;

  document.addEventListener("click", ({ target }) => {
    pressed = target.closest(".scenario-editor button")?.textContent ?? null;
  });
  document.addEventListener("hitwatch:drawn", () => {
    if (pressed === null || document.activeElement !== document.body) return;
    const buttons = [...document.querySelectorAll(".scenario-editor button")];
    const same = buttons.find((button) => button.textContent === pressed);
    (same ?? buttons.find((button) => button.ariaPressed === "true"))?.focus({ preventScroll: true });
  });
})();
