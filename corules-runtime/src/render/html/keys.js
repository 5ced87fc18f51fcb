/** The keys of the ARIA tree pattern, and Enter for links. */
function bindKeys(tree) {
  const { outline } = tree;
  const move = (rows) => {
    const row = Math.max(0, Math.min(outline.shown.length - 1, tree.selected.row + rows));
    tree.select(outline.shown[row]);
  };
  const actions = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    PageDown: () => move(tree.rowsInView),
    PageUp: () => move(-tree.rowsInView),
    End: () => move(Infinity),
    Home: () => move(-Infinity),
    ArrowRight: (line) => (line.isOpen ? tree.select(line.children[0]) : tree.toggle(line)),
    ArrowLeft: (line) => (line.isOpen ? tree.toggle(line) : tree.select(line.parent ?? line)),
    " ": (line) => tree.toggle(line),
    "*": (line) => {
      outline.setOpen(outline.walk([line]), true);
      tree.select(line);
    },
    Enter: (line) => (line.target ? tree.jump(line.target) : tree.toggle(line)),
  };
  tree.view.addEventListener("keydown", (event) => {
    if (isShortcut(event) || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key](tree.selected);
  });
}
