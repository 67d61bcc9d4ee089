/** The reader's colour scheme and tool. The script in the page's head applies them again on the next page. */
{
  const page = document.documentElement.dataset;

  /** @type {(key: string, value: string) => void} */
  const choose = (key, value) => {
    page[key] = value;
    try {
      localStorage.setItem(`perceptdocs.${key}`, value);
    } catch {
      // Storage is full or switched off, so the choice lasts for this page.
    }
  };

  const toggle = document.getElementById("scheme");
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => page.scheme === "dark" || (page.scheme !== "light" && system.matches);
  const markScheme = () => toggle.setAttribute("aria-pressed", isDark());
  toggle.addEventListener("click", () => {
    // Going back to the system's scheme follows it again.
    choose("scheme", isDark() !== system.matches ? "" : isDark() ? "light" : "dark");
    markScheme();
  });
  system.addEventListener("change", markScheme);
  markScheme();

  const tabs = [...document.querySelectorAll("[role=tab]")];
  const markTabs = () => {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab.dataset.code === page.code);
      tab.tabIndex = tab.dataset.code === page.code ? 0 : -1;
    }
  };
  for (const [index, tab] of tabs.entries()) {
    tab.addEventListener("click", () => {
      choose("code", tab.dataset.code);
      markTabs();
    });
    tab.addEventListener("keydown", (event) => {
      const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      tabs.at(next).click();
      tabs.at(next).focus();
    });
  }
  markTabs();
}
