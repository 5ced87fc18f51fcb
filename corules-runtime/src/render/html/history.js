/** How many milliseconds to wait for the browser to go back. It never does if it has dropped that entry. */
const TRAVERSAL_TIMEOUT = 500;

/**
 * The way back from each jump: by the browser's Back and Forward, by a button, and by Backspace.
 *
 * Each jump is an entry in the browser's history, with the id of its `line` and those of the `origins` before it.
 */
function bindHistory(tree, backButton) {
  let origins = [];
  /** The browser goes back asynchronously, so later changes to its history wait here. The page does not wait. */
  let queue = Promise.resolve();
  /** Set while the browser follows a step back that the page has taken already. */
  let onTraversal = null;

  const setOrigins = (ids) => {
    origins = ids;
    backButton.disabled = ids.length === 0;
  };
  // A browser may refuse entries, as in a sandbox. The button and the key still work there.
  const enqueue = (change) => (queue = queue.then(change).catch(() => {}));
  // The file may have been written anew since the entry was made.
  const goTo = (id) => {
    tree.view.focus();
    tree.reveal(tree.outline.lines[id] ?? tree.selected);
  };

  async function traverseBack() {
    // From the page's first entry this would leave it.
    if (!history.state?.origins?.length) return;
    await new Promise((resolve) => {
      onTraversal = resolve;
      setTimeout(resolve, TRAVERSAL_TIMEOUT);
      history.back();
    });
    onTraversal = null;
  }

  function back() {
    if (origins.length === 0) return;
    goTo(origins.at(-1));
    setOrigins(origins.slice(0, -1));
    enqueue(traverseBack);
  }

  tree.addEventListener("leave", ({ detail: target }) => {
    const left = { origins, line: tree.selected.id };
    setOrigins([...origins, left.line]);
    const entered = { origins, line: target.id };
    enqueue(() => {
      history.replaceState(left, "");
      history.pushState(entered, "");
    });
  });

  addEventListener("popstate", ({ state }) => {
    if (onTraversal) return onTraversal();
    if (!state?.origins) return;
    setOrigins(state.origins);
    goTo(state.line);
  });

  addEventListener("keydown", (event) => {
    if (event.key !== "Backspace" || isShortcut(event) || event.target.matches("input")) return;
    event.preventDefault();
    back();
  });

  backButton.onclick = back;
  // The entries outlive a reload.
  setOrigins(history.state?.origins ?? []);
}
