/** The lines of a page as a tree, and which of them are open. Nothing here recurses. */
class Outline {
  roots = [];
  /** The lines whose ancestors are all open, in reading order. */
  shown = [];
  emptyTrail = new Trail();

  /** Takes over the data that `data.rs` writes, and turns its indices into references. */
  constructor({ lines, rules }) {
    this.lines = lines;
    lines.forEach((line, id) => {
      const [parent, target, rule] = [lines[line.parent], lines[line.target], rules[line.rule]];
      Object.assign(line, { id, parent, target, rule, children: [], isOpen: false });
      line.depth = parent ? parent.depth + 1 : 0;
      line.trail = (parent?.trail ?? this.emptyTrail).extend(line.step);
      line.position = this.siblings(line).push(line);
    });
  }

  siblings(line) {
    return line.parent?.children ?? this.roots;
  }

  /** The given lines in reading order, with the children of each line that `enters` accepts. */
  *walk(lines = this.roots, enters = () => true) {
    const pending = lines.toReversed();
    while (pending.length > 0) {
      const line = pending.pop();
      yield line;
      if (enters(line)) for (const child of line.children.toReversed()) pending.push(child);
    }
  }

  /** The nearest first. */
  *ancestors(line) {
    for (let above = line.parent; above; above = above.parent) yield above;
  }

  setOpen(lines, isOpen) {
    const changed = [...lines].filter((line) => line.children.length > 0 && line.isOpen !== isOpen);
    for (const line of changed) line.isOpen = isOpen;
    if (changed.length > 0) this.#list();
  }

  /** Opens the roots, and then whatever fits in `room` more lines, the shallowest first. */
  openTop(room) {
    const queue = [...this.roots];
    for (const line of queue) {
      if (line.parent && line.children.length > room) continue;
      line.isOpen = line.children.length > 0;
      room -= line.children.length;
      for (const child of line.children) queue.push(child);
    }
    this.#list();
  }

  isShown(line) {
    return this.shown[line.row] === line;
  }

  #list() {
    this.shown = [...this.walk(this.roots, (line) => line.isOpen)];
    this.shown.forEach((line, row) => (line.row = row));
  }
}
