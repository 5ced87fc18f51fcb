/** How many judgments are listed above a line, apart from the root. */
const NEAREST = 8;
/** How many other places of a root cause are listed. */
const OTHER_PLACES = 8;
/** How many characters of a trail's end are shown. Copying takes all. */
const DETAILED_TRAIL = 2000;

const HEADINGS = {
  holds: "Holds",
  bounded: "In the bound",
  fails: "Fails",
  attempt: "Attempt",
  cause: "Root cause",
  warning: "Warning",
  aside: "Note",
};
const TARGETS = { cycle: "A cycle back to", shared: "Shown in full at", repeat: "A repeat of", bound: "Bounded by" };

/** Keeps a pane on the selected line: its whole text and trail, its rule, and the way up to the query. */
function bindDetails(tree, pane) {
  const section = (heading, ...children) => element("section", "", element("h2", "", heading), ...children);
  const linkTo = (line, text = line.text) => button(() => tree.jump(line), element("code", "", text));
  const gapOf = (count) => element("li", "gap", `… ${number(count)} more`);

  function lineSection(line) {
    const made = section(
      HEADINGS[line.role],
      copyButton(line),
      element("code", "", withTrail(line, DETAILED_TRAIL)),
      line.reason && element("p", "place", line.reason),
    );
    return Object.assign(made, { className: "line" });
  }

  /** The lines of a cause read the same, so each goes by its judgment. The next comes first, to lead through all. */
  function placesSection(line) {
    const { lines } = line.cause;
    const place = lines.indexOf(line);
    const others = [...lines.slice(place + 1), ...lines.slice(0, place)];
    const items = others.slice(0, OTHER_PLACES).map((other) => element("li", "", linkTo(other, other.parent.text)));
    if (others.length > OTHER_PLACES) items.push(gapOf(others.length - OTHER_PLACES));
    return items.length > 0 && section("Also under", element("ol", "", ...items));
  }

  function ruleSection({ rule, site }) {
    const at = rule.sites[site ?? 0];
    const stop = site === undefined ? null : literally(at.text);
    const part = (text, isMarked) => element("code", "", ...marked(text, isMarked ? stop : null));
    const made = section(
      rule.keyword,
      element("code", "", rule.name),
      element("figure", "", ...rule.premises.map((text) => part(text, site > 0)), part(rule.sites[0].text, site === 0)),
      element("p", "place", `${at.file}:${at.line}`),
    );
    return Object.assign(made, { className: rule.keyword });
  }

  function pathSection(line) {
    const above = [...tree.outline.ancestors(line)].filter(({ role }) => role !== "attempt" && role !== "aside");
    const gap = above.splice(NEAREST, above.length - NEAREST - 1);
    const items = above.map((judgment) => element("li", "", linkTo(judgment)));
    if (gap.length > 0) items.splice(NEAREST, 0, gapOf(gap.length));
    return items.length > 0 && section("Up to the root", element("ol", "", ...items));
  }

  let line = null;
  tree.addEventListener("select", () => {
    if (line === tree.selected) return;
    line = tree.selected;
    const sections = [
      lineSection(line),
      line.cause && placesSection(line),
      line.rule && ruleSection(line),
      line.link && section(TARGETS[line.link], linkTo(line.target, line.cause && withTrail(line.target, LISTED_TRAIL))),
      pathSection(line),
    ];
    pane.replaceChildren(...sections.filter(Boolean));
    pane.scrollTop = 0;
  });
}
