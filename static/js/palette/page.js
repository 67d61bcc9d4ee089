/** The palette tool. */

import { howCommon, parameter } from "../color-vision.js";
import { gradeWord, make, paint, swatch } from "../elements.js";
import { show } from "../format.js";
import { _private } from "../perceptdocs.js";
import { drawing, seenAs } from "./drawing.js";
import { review } from "./review.js";
import { PaletteScorer } from "./scorer.js";

/** @typedef {import("../perceptdocs.js").Json} Json */

const ONE_COLOR = /[\w-]+\([^()]*\)|[^\s,;"'[\]]+/g;
const TYPING_PAUSE_MS = 200;
const MOST_FAULTS = 8;
const MARKS = { line: "lines", point: "points", area: "bars or areas" };
const READERS = {
  normal: "Normal vision",
  deutan: "Green-blindness",
  protan: "Red-blindness",
  tritan: "Blue-blindness",
  monochromacy: "In grey",
};

/** @type {(text: string, ground: string, most: number) => number[][]} Throws a RangeError that names the fault. */
function readColors(text, ground, most) {
  const words = text.match(ONE_COLOR) ?? [];
  if (!words.length) throw new RangeError("Paste some colours, such as #1f77b4, ff7f0e or teal.");
  if (words.length > most) throw new RangeError(`There are ${words.length} colours; give at most ${most}.`);
  const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  return words.map((word, index) => {
    const css = /^([0-9a-f]{3}){1,2}$/i.test(word) ? `#${word}` : word;
    // A canvas ignores what is no colour, so then the colour before it stays.
    const taken = ["#000", "#fff"].map(
      (before) => Object.assign(Object.assign(context, { fillStyle: before }), { fillStyle: css }).fillStyle,
    );
    if (taken[0] !== taken[1])
      throw new RangeError(`Colour ${index + 1}, “${word.slice(0, 40)}”, is not a CSS colour.`);
    for (const fillStyle of [ground, css]) Object.assign(context, { fillStyle }).fillRect(0, 0, 1, 1);
    return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
  });
}

/** @type {(bundle: Json, found: Json, isGray: boolean) => HTMLElement[]} The faults, errors first. */
function faults(bundle, { pairs, faint, background }, isGray) {
  const pairRow = ({ colors, grade, vision, mark, score, required }) => {
    const how = score < parameter(bundle, "color-distinct", "min_score") ? "look alike" : "are close";
    const who = isGray ? "in grey" : `with ${READERS[vision].toLowerCase()}${howCommon(bundle, vision)}`;
    const seen = colors.map((color) => swatch(seenAs(bundle, color, isGray ? "monochromacy" : vision)));
    const measure = make("span", { className: "aside" }, `Difference ${show(score, "down")}; needs ${show(required)}.`);
    const words = [paint(colors[0]), " and ", paint(colors[1]), ` ${how} as ${MARKS[mark]} ${who}: `];
    return [grade, [...words, make("span", { className: "strip" }, ...seen), " ", measure]];
  };
  const faintRow = ({ color, grade, multiple, required }) => {
    const how = multiple < required ? "is barely visible" : "is as faint as a gridline";
    return [grade, [paint(color), ` ${grade === "error" ? "cannot be seen" : how} on `, paint(background)]];
  };
  const rows = [...faint.map(faintRow), ...pairs.filter(({ grade }) => grade !== "pass").map(pairRow)];
  rows.sort(([a], [b]) => a.localeCompare(b));
  const shown = rows.slice(0, MOST_FAULTS).map(([grade, words]) => make("li", {}, gradeWord(grade), " ", ...words));
  return rows.length > MOST_FAULTS ? [...shown, make("li", {}, `And ${rows.length - MOST_FAULTS} more.`)] : shown;
}

/** @type {(found: Json) => HTMLElement[]} */
const chips = ({ colors, given }) =>
  colors.map((color, i) =>
    make(
      "li",
      {},
      swatch(color),
      color === given[i] ? color : make("strong", {}, color, make("small", {}, `was ${given[i]}`)),
    ),
  );

/** @type {(before: Json, after: Json, bundle: Json) => string} */
function repairWords(before, after, bundle) {
  const moves = after.colors.map((color, i) => [before.colors[i], color]).filter(([old, color]) => old !== color);
  const advice = "Use fewer colours, or add dashes, shapes or labels.";
  if (after.grade === "error") return `We found no ${after.colors.length} colours that stay apart here. ${advice}`;
  const moved = `${moves.length} of ${after.colors.length} moved`;
  const least = parameter(bundle, "grid-strength", "wcag_graphics_ratio");
  const meets = (hex) => _private.wcagRatio(hex, after.background) >= least;
  const paled = moves.filter(([old, color]) => meets(old) && !meets(color)).map(([, color]) => color);
  const note = paled.length ? ` Visible, but now under WCAG’s ${least}:1 on this background: ${paled.join(", ")}.` : "";
  if (after.grade === "pass") return `${moved}, and all pass.${note}`;
  return `${moves.length ? `${moved}, and no error is left. ` : ""}We found no way to clear the warnings. ${advice}${note}`;
}

/** @type {(element: HTMLElement, bundle: Json) => (state: import("../setup-query.js").State) => void} */
export function start(element, bundle) {
  const controls = element.querySelector("fieldset");
  const { colors, mark, background } = controls.elements;
  const part = (name) => element.querySelector(`[data-part=${name}]`);
  let state;
  let worker;
  let timer;

  /** @type {(scorer: PaletteScorer, palettes: Record<string, string[]>) => void} */
  function drawViews({ viewing, limits }, palettes) {
    const readers = viewing.display.gray_only ? ["monochromacy"] : Object.keys(READERS);
    const [line, point] = [limits.line.width_css_px, limits.min_point_css_px.hue].map(
      (px) => px * state.limits.drawn_scale,
    );
    const view = (vision, [name, paints]) => {
      const [ground, ...seen] = [background.value, ...paints].map((hex) => seenAs(bundle, hex, vision));
      const picture = make("div", { role: "img", ariaLabel: `${name} as lines, points and bars: ${seen.join(", ")}` });
      picture.innerHTML = drawing(seen, ground, line, point);
      return make("figure", {}, make("figcaption", {}, make("strong", {}, READERS[vision]), `: ${name}`), picture);
    };
    part("views").replaceChildren(
      ...readers.flatMap((vision) => Object.entries(palettes).map((each) => view(vision, each))),
    );
  }

  /** @type {(scorer: PaletteScorer, before: Json, after: Json) => void} */
  function showRepair(scorer, before, after) {
    const hasMoved = `${after.colors}` !== `${before.colors}`;
    part("heading").textContent = after.grade === "pass" ? "The nearest that passes" : "The best that we found";
    part("outcome").textContent = repairWords(before, after, bundle);
    part("repaired").replaceChildren(...(hasMoved ? chips(after) : []));
    part("code").textContent = after.colors.join(", ");
    part("code").closest(".snippet").hidden = !hasMoved;
    if (hasMoved) drawViews(scorer, { yours: before.colors, mended: after.colors });
  }

  /** @type {() => void} */
  function judge() {
    worker?.terminate();
    let given;
    try {
      given = readColors(colors.value, background.value, Number(element.dataset.most));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      part("status").replaceChildren(make("span", { className: "fails" }, error.message));
    }
    colors.ariaInvalid = String(!given);
    part("results").hidden = !given;
    if (!given) return;
    const setup = { ...state.setup, background: background.value };
    const scorer = new PaletteScorer(bundle, setup, mark.value);
    const before = review(scorer, given);
    const count = (grade) => [...before.pairs, ...before.faint].filter((fault) => fault.grade === grade).length;
    const counts = ["error", "warning"]
      .filter(count)
      .map((grade) => `${count(grade)} ${grade}${count(grade) > 1 ? "s" : ""}`);
    const className = `verdict ${counts.length ? "fails" : "passes"}`;
    part("status").replaceChildren(make("strong", { className }, counts.join(" and ") || "These colours pass"));
    const fine = scorer.marks.filter(
      ([name]) => counts.length && review(new PaletteScorer(bundle, setup, name), given).grade === "pass",
    );
    if (fine.length) part("status").append(`They do pass as ${fine.map(([name]) => MARKS[name]).join(", and as ")}.`);
    part("given").replaceChildren(...chips(before));
    part("faults").replaceChildren(...faults(bundle, before, scorer.viewing.display.gray_only));
    drawViews(scorer, { yours: before.colors });
    part("repair").hidden = before.grade === "pass";
    if (before.grade === "pass") return;
    part("outcome").textContent = "Searching…";
    part("repaired").replaceChildren();
    part("code").closest(".snippet").hidden = true;
    worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => showRepair(scorer, before, data);
    worker.onerror = () => (part("outcome").textContent = "This browser could not run the search.");
    worker.postMessage({ bundle, setup, mark: mark.value, given });
  }

  const linked = new URLSearchParams(location.search);
  for (const field of [colors, mark, background]) field.value = linked.get(field.name) ?? field.value;
  controls.addEventListener("input", ({ target }) => {
    clearTimeout(timer);
    timer = setTimeout(
      () => {
        const address = new URL(location.href);
        for (const field of [colors, mark, background]) address.searchParams.set(field.name, field.value.slice(0, 500));
        history.replaceState(history.state, "", address);
        judge();
      },
      target === mark ? 0 : TYPING_PAUSE_MS,
    );
  });
  controls.disabled = false;
  return (changed) => {
    state = changed;
    judge();
  };
}
