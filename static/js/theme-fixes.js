/** Mends what the Material theme leaves out for keyboards and screen readers. */

/** @type {() => void} */
export function mendTheme() {
  document.querySelector(".md-search")?.setAttribute("aria-label", "Search");
  for (const [target, name] of [
    ["__drawer", "Menu"],
    ["__search", "Search"],
  ]) {
    const label = document.querySelector(`.md-header__inner > label[for="${target}"]`);
    const toggle = document.getElementById(target);
    const button = Object.assign(document.createElement("button"), { className: label.className, ariaLabel: name });
    button.setAttribute("for", target); // the theme's styles select on it
    button.append(...label.children);
    button.ariaExpanded = "false";
    button.addEventListener("click", () => toggle.click());
    toggle.addEventListener("change", () => (button.ariaExpanded = String(toggle.checked)));
    label.replaceWith(button);
  }
  document.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") document.querySelector("#__drawer:checked")?.click();
  });
  // Code scrolls sideways, and the theme takes it from the keyboard on a touch screen.
  for (const code of document.querySelectorAll(".highlight code")) {
    const focusable = () => code.hasAttribute("tabindex") || code.setAttribute("tabindex", "0");
    focusable();
    new MutationObserver(focusable).observe(code, { attributeFilter: ["tabindex"] });
  }
  // The theme wraps tables in a scrolling box, sometimes after this has run.
  const focusTables = () => {
    for (const scroller of document.querySelectorAll(".md-typeset__scrollwrap")) scroller.tabIndex = 0;
  };
  focusTables();
  new MutationObserver(focusTables).observe(document.querySelector("article"), { childList: true });
}
