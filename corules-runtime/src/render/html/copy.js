/** Gives whether the text reached the clipboard. */
async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served without TLS, or framed, may only copy its selection.
    const [focused, field] = [document.activeElement, Object.assign(element("textarea", "unseen"), { value: text })];
    document.body.append(field);
    field.select();
    const isCopied = document.execCommand("copy");
    field.remove();
    focused.focus();
    return isCopied;
  }
}

/** A button that copies a line with its whole trail, and says how that went. */
function copyButton(line) {
  const copy = async () => (made.textContent = (await copyText(withTrail(line))) ? "Copied" : "Could not copy");
  const made = Object.assign(button(copy, "Copy"), { className: "control", ariaLive: "polite" });
  return made;
}

/** Where no text is selected, the browser's Copy takes the row of the list that has the focus, or the selected line. */
function bindCopy(tree, list) {
  addEventListener("copy", (event) => {
    if (document.activeElement.matches("input, textarea") || getSelection().toString()) return;
    event.preventDefault();
    event.clipboardData.setData("text/plain", withTrail(list.focused ?? tree.selected));
  });
}
