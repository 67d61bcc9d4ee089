/** A copy button on each block of code. */
for (const block of document.querySelectorAll("article pre")) {
  const button = Object.assign(document.createElement("button"), { className: "copy", textContent: "Copy" });
  Object.assign(button, { type: "button", ariaLive: "polite" });
  button.addEventListener("click", async () => {
    // Of a command with its output, people want the command.
    const text = block.textContent.startsWith("$ ") ? block.textContent.split("\n")[0].slice(2) : block.textContent;
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(block);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
  block.after(button);
}
