/** How many characters of a trail's end are listed. */
const LISTED_TRAIL = 200;

/**
 * The root causes and then the warnings, in the order of their trails, each text once.
 *
 * A cause has the `lines` of the tree that read the same, and each of those gets it as its `cause`.
 */
function distinctCauses({ lines, emptyTrail }) {
  const causes = [];
  for (const role of ["cause", "warning"]) {
    const byTrail = Map.groupBy(lines.filter((line) => line.role === role), (line) => line.trail);
    const byText = new Map();
    for (const trail of byTrail.size > 0 ? emptyTrail.sorted() : []) {
      const here = byTrail.get(trail) ?? [];
      for (const line of here) {
        // Different steps may spell the same trail. One that is too long to spell out is told by its first line.
        const key = `${trail.length > LISTED_TRAIL ? `\n${here[0].id}` : trail.text()}\n${line.text}`;
        if (!byText.has(key)) byText.set(key, { role, trail, text: line.text, lines: [], isRepeat: true });
        line.cause = byText.get(key);
        line.cause.lines.push(line);
        line.cause.isRepeat &&= line.link === "repeat";
      }
    }
    for (const cause of byText.values()) causes.push(cause);
  }
  return causes;
}

/** How many root causes, places of those, and warnings there are in some rows of the list. */
function tally(causes) {
  const [faults, warnings] = ["cause", "warning"].map((role) => causes.filter((cause) => cause.role === role));
  const roots = new Set(faults.map((cause) => (cause.isRepeat ? cause.lines[0].target.cause : cause)));
  const places = (rows) => rows.reduce((sum, { lines }) => sum + lines.length, 0);
  return { roots: roots.size, places: places(faults), warnings: places(warnings) };
}
