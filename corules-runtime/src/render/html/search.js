/** The lines that have a text in them, open or not, whatever its case. */
class Search {
  /** In reading order. */
  lines = new Set();

  /**
   * A text that spans steps is found in the line whose step completes it, and in every root cause below.
   *
   * Each line inherits only as much of its trail as a match could begin in, so the time is linear at any depth.
   */
  constructor(outline, text) {
    this.pattern = literally(text, "iu");
    const has = (part) => Boolean(part) && this.pattern.test(part);
    const ends = new Array(outline.lines.length);
    const isInTrail = new Uint8Array(outline.lines.length);
    for (const line of outline.walk()) {
      const { id, parent, step } = line;
      const end = (parent ? ends[parent.id] : "") + (step ?? "");
      const endsHere = Boolean(step) && has(end);
      ends[id] = end.slice(Math.max(0, end.length - text.length + 1));
      isInTrail[id] = endsHere || (parent && isInTrail[parent.id]);
      const isInCause = line.cause && line.trail.length > 0 && (isInTrail[id] || has(`${ends[id]}: ${line.text}`));
      if (endsHere || isInCause || has(line.text) || has(line.reason)) this.lines.add(line);
    }
  }
}

/** Typing filters the list and goes to the first match, Enter to the next, and Shift+Enter to the one before. */
function bindSearch(tree, list, input, status) {
  let [matches, current] = [[], 0];
  /** Whether this search has moved the selection. The way back leads to where it began, and not to each match. */
  let hasMoved = false;

  const show = (place) => {
    if (matches.length === 0) return;
    current = (place + matches.length) % matches.length;
    status.value = `${number(current + 1)} of ${number(matches.length)}`;
    if (hasMoved) tree.reveal(matches[current]);
    else hasMoved = tree.leaveFor(matches[current]);
  };

  const update = () => {
    const search = input.value ? new Search(tree.outline, input.value) : null;
    matches = [...(search?.lines ?? [])];
    hasMoved &&= search !== null;
    status.value = search && matches.length === 0 ? "no match" : "";
    list.filter(search);
    tree.pattern = search?.pattern;
    if (matches.length > 0) show(0);
    else tree.select(tree.selected);
  };

  input.addEventListener("input", update);

  input.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "Enter") show(current + (event.shiftKey ? -1 : 1));
    if (event.key === "ArrowDown") {
      event.preventDefault();
      list.focus();
    }
  });

  addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "/" && event.target !== input) {
      event.preventDefault();
      input.focus();
      input.select();
    }
    if (event.key === "Escape") {
      if (event.target === input) tree.view.focus();
      if (!input.value) return;
      input.value = "";
      update();
    }
  });
}
