// The header's region search. Dash's own list takes seconds to index a few thousand names.
(() => {
  const { make, fold, go, carried } = window.hitwatch;
  const MOST_SHOWN = 12;

  function build(place) {
    const list = make("div", { id: "search-list", role: "listbox", "aria-label": "Regions", hidden: "" });
    const input = make("input", {
      id: "search",
      class: "box",
      role: "combobox",
      placeholder: "Find a region",
      autocomplete: "off",
      "aria-label": "Find a region",
      "aria-controls": list.id,
      "aria-expanded": false,
    });
    let regions = [];
    let found = [];
    let active = 0;

    function show(open) {
      const options = found.map(({ name, remark }, i) =>
        make("div", { id: `search-${i}`, role: "option", "aria-selected": i === active }, name, remark ? make("span", { class: "remark" }, remark) : ""),
      );
      const none = make("div", { role: "option", "aria-disabled": true }, "No such region");
      list.replaceChildren(...(options.length ? options : [none]));
      list.hidden = !open;
      input.ariaExpanded = open;
      input.setAttribute("aria-activedescendant", open && found.length ? `search-${active}` : "");
    }

    function look() {
      const text = fold(input.value);
      const rank = ({ keys }) => (keys.includes(text) ? 0 : keys[0].startsWith(text) ? 1 : keys[0].includes(text) ? 2 : 3);
      found = regions
        .filter(({ keys }) => keys.some((key) => key.includes(text)))
        .sort((a, b) => rank(a) - rank(b))
        .slice(0, MOST_SHOWN);
      active = 0;
      show(true);
    }

    function choose(region) {
      if (!region) return;
      input.value = "";
      show(false);
      go(carried(region.href ?? `region/${encodeURIComponent(region.name)}`));
    }

    input.addEventListener("focus", () => {
      // A search across sources has an address and a remark for each region.
      const targets = JSON.parse(place.dataset.targets ?? "[]");
      regions = JSON.parse(place.dataset.regions).map((names, i) => {
        const [href, remark] = targets[i] ?? [];
        return { name: names[0], keys: names.map(fold), href, remark };
      });
    });
    input.addEventListener("input", look);
    input.addEventListener("click", look);
    input.addEventListener("blur", () => show(false));
    input.addEventListener("keydown", (event) => {
      const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (event.key === "Escape") show(false);
      if (event.key === "Enter" && !list.hidden) choose(found[active]);
      if (!move) return;
      event.preventDefault();
      if (list.hidden) return look();
      active = (active + move + found.length) % found.length;
      show(true);
    });
    // Keeps the focus in the box, whose blur would close the list before the click lands.
    list.addEventListener("mousedown", (event) => event.preventDefault());
    list.addEventListener("click", ({ target }) => choose(found[[...list.children].indexOf(target.closest("[role=option]"))]));
    place.append(input, list);
  }

  document.addEventListener("hitwatch:drawn", () => document.querySelectorAll("[data-regions]:empty").forEach(build));
})();
