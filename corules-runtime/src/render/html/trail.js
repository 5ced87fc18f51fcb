const STEP_ORDER = new Intl.Collator("en", { numeric: true });

/** The steps from the query to a line. Trails form a trie, since whole texts would take quadratic space. */
class Trail {
  /** The trails that are one step longer, by that step. */
  #longer = null;

  constructor(parent = null, step = "") {
    Object.assign(this, { parent, step, length: (parent?.length ?? 0) + step.length });
  }

  /** The same steps give the same object. */
  extend(step) {
    if (!step) return this;
    this.#longer ??= new Map();
    if (!this.#longer.has(step)) this.#longer.set(step, new Trail(this, step));
    return this.#longer.get(step);
  }

  /** This trail and all that begin with it, each directly before its own extensions, and `[2]` before `[10]`. */
  *sorted() {
    const pending = [this];
    while (pending.length > 0) {
      const trail = pending.pop();
      yield trail;
      if (!trail.#longer) continue;
      const steps = [...trail.#longer.keys()].sort(STEP_ORDER.compare);
      for (const step of steps.reverse()) pending.push(trail.#longer.get(step));
    }
  }

  /** Its text, or an ellipsis and its end if it has more than `room` characters. */
  text(room = Infinity) {
    let text = "";
    for (let trail = this; trail && text.length <= room; trail = trail.parent) text = trail.step + text;
    return text.length > room ? `…${text.slice(1 - room)}` : text;
  }
}

/** A line after its trail, as a fault is printed. */
function withTrail({ trail, text }, room) {
  return trail.length > 0 ? `${trail.text(room)}: ${text}` : text;
}
