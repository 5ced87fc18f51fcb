/** Ignores the rest of a double click whose first click made a jump, since something else is under the pointer now. */
function guardDoubleClicks(tree) {
  let hasJumped = false;
  tree.addEventListener("jump", () => (hasJumped = true));
  const guard = (event) => {
    if (event.detail <= 1) hasJumped = false;
    if (!hasJumped) return;
    event.preventDefault();
    event.stopPropagation();
  };
  for (const type of ["mousedown", "click"]) addEventListener(type, guard, { capture: true });
}
