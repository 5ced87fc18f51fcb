const ROW_HEIGHT = 26;
/** Browsers cut off elements not much taller than this, so a longer tree scrolls faster. */
const TALLEST = 8_000_000;
const INDENT = 20;
/** The pixels that indentation leaves for the rest of a line on a narrow screen. */
const TEXT_WIDTH = 300;
/** Deeper lines give their depth as a number, and are indented relative to those in view. */
const LEVELS = 12;

const SIGNS = { holds: "✓", bounded: "○", fails: "✗", attempt: "•", cause: "!", warning: "△", aside: "·" };
const LINKS = { cycle: "↩ cycle", shared: "→ shared", repeat: "→ repeat", bound: "↓ bound" };

/**
 * An outline as an ARIA tree. Only the selected line and those in view have elements.
 *
 * It sends `select` after each selection, `leave` before one that the reader can go back from, and `jump` after a link.
 */
class Tree extends EventTarget {
  /** What to mark in the lines. */
  pattern = null;

  constructor(outline, view) {
    super();
    Object.assign(this, { outline, view, canvas: view.firstElementChild, selected: outline.roots[0] });
    view.addEventListener("scroll", () => this.draw());
    view.addEventListener("click", (event) => this.#click(event));
    new ResizeObserver(() => this.draw()).observe(view);
  }

  get rowsInView() {
    return Math.floor(this.view.clientHeight / ROW_HEIGHT);
  }

  /** Selects a line that is shown, and scrolls to it. */
  select(line, margin = 0) {
    this.selected = line;
    const scale = this.#fit();
    const [top, height] = [line.row * ROW_HEIGHT, this.view.clientHeight];
    const [least, most] = [(top + ROW_HEIGHT - height) / scale, top / scale];
    if (this.view.scrollTop < least) this.view.scrollTop = Math.ceil(least + (margin * height) / scale);
    if (this.view.scrollTop > most) this.view.scrollTop = Math.floor(most - (margin * height) / scale);
    this.draw();
    this.dispatchEvent(new Event("select"));
  }

  /** Selects any line, and shows what is around it. */
  reveal(line) {
    if (!this.outline.isShown(line)) this.outline.setOpen(this.outline.ancestors(line), true);
    this.select(line, 0.4);
  }

  /** The same, with a way back. Gives whether the selection moved. */
  leaveFor(line) {
    const moves = line !== this.selected;
    if (moves) this.dispatchEvent(new CustomEvent("leave", { detail: line }));
    this.reveal(line);
    return moves;
  }

  /** Follows a link from anywhere on the page. */
  jump(line) {
    this.view.focus();
    this.leaveFor(line);
    this.dispatchEvent(new Event("jump"));
  }

  toggle(line) {
    this.outline.setOpen([line], !line.isOpen);
    this.select(line);
  }

  draw() {
    const scale = this.#fit();
    const { scrollTop, clientWidth } = this.view;
    const first = Math.max(0, Math.floor((scrollTop * scale) / ROW_HEIGHT));
    const lines = this.outline.shown.slice(first, first + this.rowsInView + 2);

    const deep = [...new Set(lines.map((line) => line.depth))].filter((depth) => depth > LEVELS).sort((a, b) => a - b);
    const outer = lines.some((line) => line.depth <= LEVELS) ? LEVELS : 1;
    const level = ({ depth }) => (depth <= LEVELS ? depth : outer + 1 + deep.indexOf(depth));
    const room = Math.min(0.4 * clientWidth, clientWidth - TEXT_WIDTH);
    const indent = Math.max(2, Math.min(INDENT, Math.floor(room / (outer + deep.length))));
    this.canvas.style.setProperty("--indent", `${indent}px`);

    // Assistive technology needs the selected line wherever it is.
    if (this.selected.row < first) lines.unshift(this.selected);
    else if (!lines.includes(this.selected)) lines.push(this.selected);
    const top = (line) => line.row * ROW_HEIGHT - scrollTop * (scale - 1);
    this.canvas.replaceChildren(...lines.map((line) => this.#item(line, top(line), level(line) * indent)));
    this.view.setAttribute("aria-activedescendant", `line-${this.selected.id}`);
  }

  /** Sizes the canvas, and gives the pixels of rows that pass for each pixel of scrolling. */
  #fit() {
    const [height, inView] = [this.outline.shown.length * ROW_HEIGHT, this.view.clientHeight];
    this.canvas.style.height = `${Math.min(height, TALLEST)}px`;
    return height > TALLEST ? (height - inView) / (TALLEST - inView) : 1;
  }

  #item(line, top, left) {
    const guides = element("span", "guides");
    guides.style.width = `${left}px`;
    const item = element(
      "div",
      `${line.role} ${line.rule?.keyword ?? ""}`,
      guides,
      element("span", "twisty"),
      Object.assign(element("span", "sign", SIGNS[line.role]), { role: "img", ariaLabel: line.role }),
      line.step && element("code", "step", ...marked(line.step, this.pattern)),
      element("code", "text", ...marked(line.text, this.pattern)),
      line.reason && element("span", "reason", ...marked(line.reason, this.pattern)),
      line.link && element("span", "link", LINKS[line.link]),
      line.depth > LEVELS && element("span", "depth", `depth ${number(line.depth)}`),
    );
    Object.assign(item.style, { top: `${top}px`, height: `${ROW_HEIGHT}px` });
    return Object.assign(item, {
      id: `line-${line.id}`,
      role: "treeitem",
      ariaLevel: line.depth + 1,
      ariaPosInSet: line.position,
      ariaSetSize: this.outline.siblings(line).length,
      ariaSelected: line === this.selected,
      ariaExpanded: line.children.length > 0 ? line.isOpen : null,
    });
  }

  #click({ target, detail: clicks }) {
    const item = target.closest("[role=treeitem]");
    if (!item) return;
    const line = this.outline.lines[item.id.slice("line-".length)];
    // The first click of two may have scrolled another line under the pointer.
    if (target.matches(".twisty") || (clicks === 2 && line === this.selected)) this.toggle(line);
    else this.select(line);
    if (target.matches(".link")) this.jump(line.target);
  }
}
