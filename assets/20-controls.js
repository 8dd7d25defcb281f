// Writes what controls and buttons say into the URL, and shows the URL's state on them.
(() => {
  const { shown, keepOnWatchboard, query, set, go, showPage, setProps } = window.hitwatch;
  const OF_ONE_DISEASE = ["delta", "gamma", "serial_mean", "serial_sd"];
  const OF_ONE_SOURCE = ["as_of", "from", "to", "region", "regions", "group", "status", "sort", "measure", "disease", ...OF_ONE_DISEASE];
  const DAY = 86400000;
  const fieldOf = (name) => document.querySelector(`[data-control="${CSS.escape(name)}"]`);

  const valueOf = (field) => field.querySelector("[role=slider]").ariaValueNow;

  window.dash_clientside.hitwatch.controlChanged = (value) => {
    const { inputs_list, states_list } = window.dash_clientside.callback_context;
    const name = inputs_list[0].id.control;
    const field = fieldOf(name);
    if (!field) return;
    // A date box reports each digit of a year that is still being typed.
    if (field.querySelector("[type=date]") && /^0/.test(value ?? "")) return;
    const fitted = states_list[0].find((state) => state.id.fitted === name);
    const usual = fitted ? fitted.value : JSON.parse(field.dataset.default ?? "null");
    const text = Array.isArray(value) ? value.join("|") : String(value ?? "");
    set({ [name]: text === String(usual ?? "") ? null : text }, field);
  };

  // Acting on the release itself saves the round that Dash takes to tell of it. Dash's word follows,
  // and changes nothing unless the thumb is back on its usual value.
  let held = null;
  document.addEventListener("pointerdown", ({ target }) => {
    const field = target.closest(".dash-slider-root")?.closest("[data-control]");
    held = field && { field, from: valueOf(field) };
  }, true);
  document.addEventListener("pointerup", () => {
    const value = held && valueOf(held.field);
    if (held && value !== held.from) set({ [held.field.dataset.control]: value }, held.field);
    held = null;
  }, true);

  // For a change that did not come from the control itself.
  function apply(values) {
    for (const name of set(values)) {
      const usual = fieldOf(name)?.dataset.default;
      const value = values[name] ?? (usual === undefined ? undefined : JSON.parse(usual));
      if (fieldOf(name) && value !== undefined) setProps({ control: name }, { value });
    }
  }

  function step(button) {
    const { first, last } = button.closest(".as-of").dataset;
    const from = Date.parse(query().as_of ?? last) || Date.parse(last);
    const day = new Date(from + button.dataset.step * DAY).toISOString().slice(0, 10);
    apply({ as_of: day >= last ? null : day < first ? first : day });
  }

  const isOn = (name) => /^(1|true|yes|on)$/i.test(query()[name] ?? "");
  const actions = {
    "data-set": (button) => apply(JSON.parse(button.dataset.set)),
    "data-toggle": ({ dataset }) => apply({ [dataset.toggle]: isOn(dataset.toggle) ? null : "1" }),
    "data-step": step,
    "data-skip": () => document.getElementById("main").focus(),
    "data-print": () => print(),
    "data-reload": showPage,
  };

  document.addEventListener("click", (event) => {
    for (const menu of document.querySelectorAll(".menu[open]")) {
      if (!menu.firstElementChild.contains(event.target)) menu.open = false;
    }
    for (const [attribute, act] of Object.entries(actions)) {
      const button = event.target.closest(`[${attribute}]`);
      if (button) act(button);
    }
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") document.querySelector(".menu[open]")?.removeAttribute("open");
  });
  // A source, measure or disease changes titles and sliders too, so the whole page is drawn anew.
  document.addEventListener("change", ({ target }) => {
    const name = target.id === "source" ? "data" : target.dataset.reloads;
    if (!name) return;
    const url = new URL(name === "data" && shown().path === "now" ? document.baseURI : location.href);
    for (const outdated of { data: OF_ONE_SOURCE, disease: OF_ONE_DISEASE }[name] ?? []) url.searchParams.delete(outdated);
    if (target.value) url.searchParams.set(name, target.value);
    else url.searchParams.delete(name);
    keepOnWatchboard(url);
    go(url.href);
  });

  function give(element, name, value) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
  }

  function reflect() {
    const now = query();
    const holds = ([name, value]) => (now[name] ?? "") === String(value ?? "") || (value === "1" && isOn(name));
    for (const button of document.querySelectorAll(".segment[data-set], .tile[data-set]")) {
      give(button, "aria-pressed", Object.entries(JSON.parse(button.dataset.set)).every(holds));
    }
    for (const button of document.querySelectorAll("[data-toggle]")) {
      give(button, "aria-pressed", isOn(button.dataset.toggle));
    }
    // Dash gives its thumbs, boxes and lists no accessible name.
    for (const field of document.querySelectorAll("[data-label]")) {
      for (const input of field.querySelectorAll("[role=slider], input")) {
        give(input, "aria-label", field.dataset.label);
      }
      for (const list of field.querySelectorAll("button.dash-dropdown")) {
        give(list, "aria-description", field.dataset.label);
        give(list, "tabindex", 0);
        list.removeAttribute("aria-labelledby"); // It reads the words in another order than they stand.
      }
    }
    for (const link of document.querySelectorAll("nav .current")) give(link, "aria-current", "page");
    const title = document.querySelector("[data-title]")?.dataset.title;
    if (title && document.title !== title) document.title = title;
  }

  let due = false;
  const changes = new MutationObserver((records) => {
    if (due || records.every(({ target }) => target.closest?.(".js-plotly-plot"))) return;
    due = true;
    requestAnimationFrame(() => {
      due = false;
      reflect();
      document.dispatchEvent(new Event("hitwatch:drawn"));
    });
  });
  changes.observe(document.body, { childList: true, subtree: true });
  document.addEventListener("hitwatch:url", reflect);
  Object.assign(window.hitwatch, { apply });
})();
