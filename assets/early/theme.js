// Loaded before the first paint. A stored choice outranks the system's.
(() => {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const stored = () => {
    try {
      return localStorage.getItem("hitwatch-theme");
    } catch {
      return null;
    }
  };
  const follow = () => (root.dataset.theme = stored() ?? (system.matches ? "dark" : "light"));
  follow();
  system.addEventListener("change", follow);
  document.addEventListener("click", (event) => {
    if (!event.target.closest("[data-theme-switch]")) return;
    root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
    try {
      localStorage.setItem("hitwatch-theme", root.dataset.theme);
    } catch {
      // Without storage the choice lasts for this page.
    }
  });
})();
