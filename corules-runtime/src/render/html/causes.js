/** How many characters of a trail's end are listed. */
const LISTED_TRAIL = 200;

/**
 * The root causes in the order of their trails, each text once.
 *
 * A cause has the `lines` of the tree that read the same, and each of those gets it as its `cause`.
 */
function distinctCauses({ lines, emptyTrail }) {
  const byTrail = Map.groupBy(lines.filter((line) => line.role === "cause"), (line) => line.trail);
  const byText = new Map();
  for (const trail of emptyTrail.sorted()) {
    const here = byTrail.get(trail) ?? [];
    for (const line of here) {
      // Different steps may spell the same trail. One that is too long to spell out is told by its first line.
      const key = `${trail.length > LISTED_TRAIL ? `\n${here[0].id}` : trail.text()}\n${line.text}`;
      if (!byText.has(key)) byText.set(key, { trail, text: line.text, lines: [] });
      line.cause = byText.get(key);
      line.cause.lines.push(line);
    }
  }
  return [...byText.values()];
}
