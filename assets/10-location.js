// The URL is the only state. Controls write to it, and the parts that read a changed name redraw.
window.hitwatch = (() => {
  const CARRIED = ["data", "as_of", "raw", "delta", "threshold"];
  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const query = () => Object.fromEntries(new URLSearchParams(location.search));
  const path = () => location.pathname.slice(new URL(document.baseURI).pathname.length);
  let turn = 0;

  function publish() {
    setProps("location", { data: { path: path(), query: query() } });
    document.dispatchEvent(new Event("hitwatch:url"));
  }

  function showPage() {
    publish();
    setProps("page-refresh", { data: ++turn });
  }

  function go(href) {
    history.pushState(null, "", href);
    showPage();
    scrollTo(0, 0);
  }

  // Changes the query in place: a slider's steps must not fill the browser's history.
  function set(values) {
    const url = new URL(location.href);
    const before = query();
    const changed = [];
    for (const [name, value] of Object.entries(values)) {
      const text = value === null || value === undefined ? "" : String(value);
      if ((before[name] ?? "") === text) continue;
      if (text) url.searchParams.set(name, text);
      else url.searchParams.delete(name);
      changed.push(name);
    }
    if (!changed.length) return changed;
    history.replaceState(null, "", url);
    publish();
    const reads = JSON.parse(document.getElementById("frame").dataset.reads);
    for (const { dataset } of document.querySelectorAll("[data-part]")) {
      if (changed.some((name) => name === "as_of" || reads[dataset.part]?.includes(name))) {
        setProps(`${dataset.part}-refresh`, { data: ++turn });
      }
    }
    return changed;
  }

  // A link keeps the reader's source, date and settings unless it names its own.
  function carried(href) {
    const url = new URL(href, document.baseURI);
    const now = query();
    const sameSource = !url.searchParams.has("data") || url.searchParams.get("data") === now.data;
    for (const name of CARRIED) {
      const kept = now[name] && (sameSource || name !== "as_of");
      if (kept && !url.searchParams.has(name)) url.searchParams.set(name, now[name]);
      if (url.searchParams.get(name) === "") url.searchParams.delete(name);
    }
    return url.href;
  }

  function complete(event) {
    const link = event.target.closest?.("a[data-page], a[data-carry]");
    if (!link) return null;
    // Dash reuses elements, so an address other than the one completed here is a new target.
    if (link.getAttribute("href") !== link.dataset.completed) link.dataset.target = link.getAttribute("href");
    link.href = link.dataset.completed = carried(link.dataset.target);
    return link;
  }

  for (const kind of ["pointerover", "focusin"]) document.addEventListener(kind, complete);
  document.addEventListener("click", (event) => {
    const link = complete(event);
    const elsewhere = event.metaKey || event.ctrlKey || event.shiftKey || event.altKey;
    if (link && "page" in link.dataset && !elsewhere) {
      event.preventDefault();
      go(link.href);
    }
  });
  addEventListener("popstate", showPage);

  window.dash_clientside = window.dash_clientside ?? {};
  window.dash_clientside.hitwatch = {
    start: showPage,
    regionChosen(target) {
      if (!target) return;
      setProps("search", { value: null });
      go(carried(target));
    },
  };
  return { query, path, set, go, carried, showPage, setProps };
})();
