/** A list of up to this many causes is shown whole. */
const WHOLE_LIST = 1000;
/** A longer one grows by this many at a time. */
const BATCH = 100;

/** The list of root causes and warnings. It is one stop for Tab, and the arrow keys move within it. */
class CauseList {
  /** The causes that pass the filter, and the buttons of those that are listed so far. */
  #passing = [];
  #buttons = new Map();
  #pattern = null;
  /** The cause that the reader was at last, which a filter may hide for a while. */
  #current = null;
  /** The button that Tab leads to. */
  #stop = null;

  constructor(causes, tree, pane) {
    const [heading, list, more] = ["h2", "ol", "button"].map((tag) => pane.querySelector(tag));
    Object.assign(this, { causes, total: tally(causes), tree, heading, list, more });
    pane.hidden = causes.length === 0;
    pane.classList.toggle("passes", this.total.roots === 0);
    more.onclick = () => this.#focus(this.#buttons.size);
    list.addEventListener("keydown", (event) => this.#press(event));
    tree.addEventListener("select", () => tree.selected.cause && this.#moveTo(tree.selected.cause));
    this.filter(null);
  }

  /** The cause whose row has the focus, if any. */
  get focused() {
    return this.list.contains(document.activeElement) ? this.#current : null;
  }

  /** Lists the causes that a `Search` finds, or all if there is none. */
  filter(search) {
    const hadFocus = this.focused !== null;
    this.#pattern = search?.pattern;
    this.#passing = search ? this.causes.filter(({ lines }) => search.lines.has(lines[0])) : this.causes;
    this.#buttons.clear();
    this.list.replaceChildren();
    this.#grow();
    this.#count(search !== null);
    this.#setStop(this.#buttons.get(this.#current) ?? this.#buttons.get(this.#passing[0]));
    if (hadFocus) this.focus();
  }

  focus() {
    this.#stop?.focus();
  }

  #count(isFiltered) {
    const [all, passing] = [this.total, tally(this.#passing)];
    const counted = (key, noun) =>
      `${isFiltered ? `${number(passing[key])} of ` : ""}${number(all[key])} ${noun}${all[key] === 1 ? "" : "s"}`;
    const parts = [
      all.roots > 0 && (all.roots === 1 && !isFiltered ? "Root cause" : counted("roots", "root cause")),
      passing.places > passing.roots && element("span", "", `, in ${number(passing.places)} places`),
      all.roots > 0 && all.warnings > 0 && element("span", "", "; "),
      all.warnings > 0 && element("span", "warning", counted("warnings", "warning")),
    ];
    this.heading.replaceChildren(...parts.filter(Boolean));
  }

  #grow() {
    const start = this.#buttons.size;
    const end = this.#passing.length <= WHOLE_LIST ? WHOLE_LIST : start + BATCH;
    this.list.append(...this.#passing.slice(start, end).map((cause, offset) => this.#item(cause, start + offset)));
    this.more.hidden = this.#buttons.size === this.#passing.length;
  }

  #item(cause, place) {
    const text = element("code", "", ...marked(withTrail(cause, LISTED_TRAIL), this.#pattern));
    const times = cause.lines.length > 1 && element("span", "times", ` ×${number(cause.lines.length)}`);
    const label = cause.role === "warning" && element("span", "warning", "warning: ");
    const repeat = cause.isRepeat && element("span", "times", " (repeat)");
    const made = button(() => this.tree.jump(cause.lines[0]), label, text, times, repeat);
    Object.assign(made, { tabIndex: -1, value: place, onfocus: () => this.#moveTo(cause, { scrolls: false }) });
    this.#buttons.set(cause, made);
    const before = this.#passing[place - 1];
    const startsGroup = before && (before.trail.parent !== cause.trail.parent || before.role !== cause.role);
    return element("li", startsGroup ? "group" : "", made);
  }

  #moveTo(cause, options) {
    this.#current = cause;
    if (this.#buttons.has(cause)) this.#setStop(this.#buttons.get(cause), options);
  }

  /** Focus by mouse must not scroll, or the click would end on another row. */
  #setStop(stop, { scrolls = true } = {}) {
    if (this.#stop) Object.assign(this.#stop, { tabIndex: -1, ariaCurrent: null });
    this.#stop = stop;
    if (!stop) return;
    Object.assign(stop, { tabIndex: 0, ariaCurrent: true });
    if (scrolls) stop.scrollIntoView({ block: "nearest" });
  }

  /** Goes to a row, and lists more if it is past the end. */
  #focus(place) {
    if (place >= this.#buttons.size) this.#grow();
    this.#moveTo(this.#passing[Math.max(0, Math.min(place, this.#buttons.size - 1))]);
    this.focus();
  }

  #press(event) {
    const place = Number(this.#stop.value);
    const page = Math.max(1, Math.floor(this.list.parentElement.clientHeight / this.#stop.offsetHeight) - 1);
    const places = {
      ArrowDown: place + 1,
      ArrowUp: place - 1,
      PageDown: place + page,
      PageUp: place - page,
      Home: 0,
      End: this.#buttons.size - 1,
    };
    if (isShortcut(event) || !Object.hasOwn(places, event.key)) return;
    event.preventDefault();
    this.#focus(places[event.key]);
  }
}
