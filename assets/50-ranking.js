// The watchboard's table. It is built here because thousands of Dash components would take seconds.
(() => {
  const { query, set, make, fold } = window.hitwatch;
  const FIRST_ROWS = 25;
  const MORE_ROWS = 200;
  const WORDS = ["name", "status", "level"];
  let board = null;

  // A shared link shows its sender's list; without one in the URL, the reader's own is used.
  function watched() {
    try {
      return new Set((query().watch ?? localStorage.getItem("hitwatch-watch") ?? "").split("\t").filter(Boolean));
    } catch {
      return new Set();
    }
  }

  function toggleWatch(name) {
    const names = watched();
    if (!names.delete(name)) names.add(name);
    const watch = [...names].join("\t");
    try {
      localStorage.setItem("hitwatch-watch", watch);
    } catch {
      // The URL still holds it.
    }
    if (!set({ watch }).length) draw();
  }

  function sparkline(trend) {
    const height = (rate) => (13 - 11 * Math.max(-1, Math.min(1, Math.log2(rate || 0.01) / 0.8))).toFixed(1);
    const step = 96 / Math.max(1, trend.length - 1);
    // The empty step, h0, makes a dot of a value that has no neighbour.
    const d = trend.map((rate, i) => (rate === null ? "" : `${trend[i - 1] == null ? "M" : "L"}${(2 + i * step).toFixed(1)} ${height(rate)}h0`)).join("");
    if (!d) return "";
    const lines = [make("path", { d: "M0 13H100", class: "one" }), make("path", { d })];
    return make("svg", { viewBox: "0 0 100 26", class: "sparkline", "aria-hidden": true }, ...lines);
  }

  function line(row, starred) {
    const [symbol, label] = board.statuses[row.status];
    const star = { class: "star", "data-watch": row.name, "data-key": `watch ${row.name}` };
    const number = (...children) => make("td", { class: "number" }, ...children);
    const badge = make("span", { class: "badge" }, make("span", { "aria-hidden": true }, symbol), label);
    const special = {
      status: () => make("td", { class: "marks" }, badge, row.unusual ? make("span", { class: "tag unusual" }, "unusual") : ""),
      level: () => make("td", { class: "marks" }, row.level[1]),
      rate: () => number(make("strong", {}, row.rate[1]), make("span", { class: "interval" }, row.interval)),
      trend: () => make("td", {}, sparkline(row.trend)),
    };
    return make(
      "tr",
      { class: `status-${row.status}` },
      make(
        "th",
        { scope: "row" },
        make("button", { ...star, "aria-pressed": starred, "aria-label": `Watch ${row.name}` }, starred ? "★" : "☆"),
        make("a", { href: row.path, "data-page": "" }, row.name),
      ),
      ...board.columns.slice(1).map(([name]) => special[name]?.() ?? number(row[name][1])),
    );
  }

  function order(key, descending, stars) {
    const value = (row) => (Array.isArray(row[key]) ? row[key][0] : row[key]);
    return (a, b) => {
      const [x, y] = [value(a), value(b)];
      const compared = key === "name" ? x.localeCompare(y) : x - y;
      return (
        stars.has(b.name) - stars.has(a.name) ||
        (x === null) - (y === null) ||
        (descending ? -compared : compared) ||
        b.unusual - a.unusual ||
        a.status - b.status ||
        b.cases[0] - a.cases[0]
      );
    };
  }

  function header(key, descending) {
    const cells = board.columns.map(([name, text]) => {
      if (name === "trend") return make("th", {}, text);
      const words = WORDS.includes(name);
      const sort = (name === key ? !descending : !words || name === "level") ? `-${name}` : name;
      const button = make("button", { "data-set": JSON.stringify({ sort }), "data-key": name }, text);
      const sorted = name === key ? (descending ? "descending" : "ascending") : undefined;
      return make("th", { class: words ? undefined : "number", "aria-sort": sorted }, button);
    });
    return make("thead", {}, make("tr", {}, ...cells));
  }

  function draw() {
    const place = document.getElementById("board-table");
    if (!place) return;
    if (!board) return place.replaceChildren();
    const { find = "", status, sort: asked = "", watched: onlyWatched, rows: wanted } = query();
    const stars = watched();
    const text = fold(find);
    const sortable = board.columns.some(([name]) => name !== "trend" && name === asked.replace(/^-/, ""));
    const sort = sortable ? asked : board.sort;
    const key = sort.replace(/^-/, "");
    const rows = board.rows
      .filter((row) => !text || fold(row.name).includes(text) || row.code?.toLowerCase() === text)
      .filter((row) => (!status || String(row.status) === status) && (!onlyWatched || stars.has(row.name)))
      .sort(order(key, sort.startsWith("-"), stars));
    const shown = rows.slice(0, Math.max(Number(wanted) || 0, FIRST_ROWS));
    const body = make("tbody", {}, ...shown.map((row) => line(row, stars.has(row.name))));
    const button = (label, values) => make("button", { class: "button", "data-set": JSON.stringify(values), "data-key": label }, label);
    const filtered = rows.length < board.rows.length;
    const empty = onlyWatched && !stars.size ? "Your watch list is empty: star a region to add it." : "No region matches.";
    const focused = document.activeElement?.dataset.key;
    place.replaceChildren(
      make("div", { class: "table-scroll" }, make("table", {}, header(key, sort.startsWith("-")), body)),
      make(
        "div",
        { class: "actions" },
        make("span", { class: "help", role: "status" }, rows.length ? `${shown.length} of ${rows.length} shown` : empty),
        shown.length < rows.length ? button("Show more", { rows: shown.length + MORE_ROWS }) : "",
        filtered ? button("Clear the filters", { find: null, status: null, watched: null }) : "",
      ),
    );
    if (focused) place.querySelector(`[data-key="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  }

  window.dash_clientside.hitwatch.showRanking = (data) => {
    board = data;
    draw();
  };
  document.addEventListener("hitwatch:url", draw);
  document.addEventListener("click", ({ target }) => {
    if (target.dataset.watch) toggleWatch(target.dataset.watch);
    if (target.closest(".tile")) document.getElementById("board-table").closest(".card").scrollIntoView();
  });
})();
