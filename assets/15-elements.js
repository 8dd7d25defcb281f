// For the few things that scripts draw themselves. Strings become text nodes, never markup.
Object.assign(window.hitwatch, {
  make(tag, attributes, ...children) {
    const space = ["svg", "path"].includes(tag) ? "2000/svg" : "1999/xhtml";
    const element = document.createElementNS(`http://www.w3.org/${space}`, tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined) element.setAttribute(name, value);
    }
    element.append(...children);
    return element;
  },
  // The inverse of `plain` in layouts/figures.py.
  unescaped: (text) =>
    text.replaceAll("\u200b", "").replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&"),
  fold: (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim(),
});
