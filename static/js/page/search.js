/** Searches the sections of every page, from an index that is fetched on first use. */
{
  const { root, script } = document.documentElement.dataset;
  const form = document.querySelector(".search");
  const [input, panel, status, list] = ["input", ".found", "[role=status]", "ul"].map((s) => form.querySelector(s));
  const MOST_RESULTS = 8;
  let index;

  /** @type {(text: string) => string} So that either spelling finds both. It keeps the text's length or shortens it. */
  const plain = (text) => text.toLowerCase().replaceAll("colour", "color").replaceAll("grey", "gray");

  /** @type {(word: string) => RegExp} */
  const pattern = (word) => {
    const stem = word.length > 3 ? word.replace(/s$/, "") : word;
    return new RegExp(`(?<![\\p{L}\\d])${stem.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")}`, "gu");
  };

  /** @type {(docs: {location: string, title: string, text: string}[], words: RegExp[]) => object[]} Best first. */
  const ranked = (docs, words) => {
    const pages = new Map(docs.map(({ location, title }) => [location, title]));
    const scored = docs.map((doc) => {
      const page = pages.get(doc.location.split("#")[0]);
      const count = (text, word) => plain(text).match(word)?.length ?? 0;
      const each = words.map(
        (w) => 4 * count(`${doc.title} ${doc.keywords ?? ""}`, w) + count(page, w) + Math.log2(1 + count(doc.text, w)),
      );
      // A page's opening is its answer, and the manual is for fewer readers.
      const weight = (doc.title === page ? 2 : 1) * (/^(manual|notices|evidence)/.test(doc.location) ? 0.4 : 1);
      return { ...doc, page, score: each.includes(0) ? 0 : weight * each.reduce((sum, score) => sum + score) };
    });
    return scored.filter(({ score }) => score).sort((a, b) => b.score - a.score);
  };

  /** @type {(result: object, word: RegExp) => HTMLElement} */
  const item = ({ location, title, page, text }, word) => {
    const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
    const start = text.lastIndexOf(" ", Math.max(0, plain(text).search(word) - 40)) + 1;
    const excerpt = `${start ? "…" : ""}${text.slice(start, start + 130)}${text.length > start + 130 ? "…" : ""}`;
    const [row, link] = [make("li"), make("a", { href: root + location })];
    link.append(make("strong", { textContent: title === page ? title : `${page}: ${title}` }));
    link.append(make("span", { textContent: excerpt }));
    row.append(link);
    return row;
  };

  const search = async () => {
    const asked = input.value;
    const words = plain(asked).split(/\s+/).filter(Boolean).map(pattern);
    panel.hidden = !words.length;
    if (!words.length) return;
    if (script === "disk") {
      status.textContent = "Search needs a server, and this page was opened from disk.";
      return;
    }
    try {
      index ??= fetch(`${root}search/search_index.json`).then((response) => response.json());
      const found = ranked((await index).docs, words);
      if (asked !== input.value) return;
      list.replaceChildren(...found.slice(0, MOST_RESULTS).map((result) => item(result, words[0])));
      const count = found.length > MOST_RESULTS ? `The best ${MOST_RESULTS} of ${found.length}` : found.length;
      status.textContent = found.length ? `${count} found` : "Nothing has all of those words.";
    } catch {
      index = undefined;
      status.textContent = "The search index could not be loaded.";
    }
  };

  input.addEventListener("input", search);
  input.addEventListener("focus", search);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await search();
    if (!panel.hidden) list.querySelector("a")?.click();
  });
  form.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops.at((stops.indexOf(document.activeElement) + step) % stops.length).focus();
    if (event.key === "Escape") {
      input.value = "";
      input.focus();
      panel.hidden = true;
    }
    if (step) event.preventDefault();
  });
  for (const leaving of ["click", "focusin"]) {
    addEventListener(leaving, ({ target }) => {
      if (!form.contains(target) || (leaving === "click" && list.contains(target))) panel.hidden = true;
    });
  }
}
