// The URL is the only state. Controls write to it, and the parts that read a changed name redraw.
window.hitwatch = (() => {
  const CARRIED = ["data", "as_of", "raw", "delta", "threshold", "measure", "disease"];
  // Another source has its own dates, measures and disease, and that disease its own Δ.
  const CARRIED_WITHIN_SOURCE = ["as_of", "delta", "measure", "disease"];
  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const query = () => Object.fromEntries(new URLSearchParams(location.search));
  const path = () => location.pathname.slice(new URL(document.baseURI).pathname.length);
  const here = () => ({ path: path(), query: query() });
  let turn = 0;
  let fallback;
  let published;

  // Tells Dash of the URL. Each word to Dash costs milliseconds, so none is said twice.
  function publish() {
    if (published !== location.href) setProps("location", { data: here() });
    published = location.href;
  }

  // What the server says of the page on show: see `page` in layouts/shell.py.
  const shown = () => document.getElementById("shown")?.dataset ?? {};

  // Where the bare address shows the overview, the watchboard's must name its source.
  function keepOnWatchboard(url) {
    const { source, frontPage } = shown();
    if (source && frontPage && url.href === document.baseURI) url.searchParams.set("data", source);
  }

  function showPage() {
    publish();
    document.dispatchEvent(new Event("hitwatch:url"));
    setProps("page-refresh", { data: ++turn });
  }

  function go(href) {
    history.pushState(null, "", href);
    showPage();
    scrollTo(0, 0);
  }

  function refresh(part) {
    delete part.dataset.waiting;
    publish();
    setProps(`${part.dataset.part}-refresh`, { data: ++turn });
  }

  function refreshWaiting() {
    publish();
    document.querySelectorAll("[data-part][data-waiting]").forEach(refresh);
  }

  document.addEventListener("hitwatch:painted", refreshWaiting);

  // Changes the query in place: a slider's steps must not fill the browser's history.
  function set(values, control = null) {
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
    keepOnWatchboard(url);
    history.replaceState(null, "", url);
    const reads = JSON.parse(document.getElementById("frame").dataset.reads);
    const parts = [...document.querySelectorAll("[data-part]")].filter(({ dataset }) =>
      changed.some((name) => name === "as_of" || reads[dataset.part]?.includes(name)),
    );
    for (const part of parts) part.dataset.waiting = "";
    // The part that holds the control goes first, and the others once it is on the screen.
    const own = parts.find((part) => part.contains(control));
    document.dispatchEvent(new Event("hitwatch:url"));
    if (own && window.hitwatch.shortcut(own, () => refresh(own))) {
      delete own.dataset.waiting;
      clearTimeout(fallback);
      fallback = setTimeout(refreshWaiting, 300);
    } else refreshWaiting();
    return changed;
  }

  // A link keeps the reader's source, date and settings unless it names its own.
  function carried(href) {
    const url = new URL(href, document.baseURI);
    const now = query();
    const source = now.data ?? shown().source;
    const sameSource = !url.searchParams.has("data") || url.searchParams.get("data") === source;
    for (const name of CARRIED) {
      // The overview has no source of its own, and its date holds for all.
      const kept = now[name] && (sameSource || !CARRIED_WITHIN_SOURCE.includes(name) || (name === "as_of" && !shown().source && !now.data));
      if (kept && !url.searchParams.has(name)) url.searchParams.set(name, now[name]);
      if (url.searchParams.get(name) === "") url.searchParams.delete(name);
    }
    if (!href.includes("data=")) keepOnWatchboard(url);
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
  window.dash_clientside.hitwatch = { start: showPage };
  return { shown, keepOnWatchboard, query, here, publish, set, go, carried, showPage, setProps };
})();
