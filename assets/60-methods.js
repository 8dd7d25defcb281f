// Goes to the section that the URL's fragment names. The browser cannot: the page is drawn after it
// looks, and under the document's <base> a link to a fragment would drop the query.
(() => {
  let arrivedAt = null;

  function reveal() {
    const section = document.querySelector(`[data-section="${CSS.escape(location.hash.slice(1))}"]`);
    section?.focus({ preventScroll: true });
    section?.scrollIntoView();
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest(".contents a");
    if (!link || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    history.replaceState(null, "", location.pathname + location.search + link.hash);
    reveal();
  });
  document.addEventListener("hitwatch:drawn", () => {
    const page = document.querySelector(".methods");
    if (page && page !== arrivedAt) reveal();
    arrivedAt = page;
  });
})();
