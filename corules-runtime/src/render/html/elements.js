const byId = (id) => document.getElementById(id);

const number = (count) => count.toLocaleString("en");

/** Strings among the children become text nodes, so they are never read as markup. Missing children are skipped. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter(Boolean));
  return made;
}

function button(onClick, ...children) {
  return Object.assign(element("button", "", ...children), { type: "button", onclick: onClick });
}

/** Such keys belong to the browser. */
const isShortcut = (event) => event.altKey || event.ctrlKey || event.metaKey;

/** A pattern that matches just this text. */
function literally(text, flags) {
  return new RegExp(`(${text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")})`, flags);
}

/** The pieces of a text, with a mark on each that matches a pattern from `literally`. */
function marked(text, pattern) {
  if (!pattern) return [text];
  return text.split(pattern).map((piece, place) => (place % 2 === 1 ? element("mark", "", piece) : piece));
}
