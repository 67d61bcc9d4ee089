/** In the preview, outlines the labels of an SVG that are too small or too faint. The limits are the checker's. */

import { gradeWord, make } from "./elements.js";
import { down, up } from "./format.js";
import { _private, reach } from "./perceptdocs.js";
import { showSize } from "./sizes.js";
import { svgLabels } from "./svg-labels.js";

/** @typedef {import("./setup-query.js").State} State */
/** @typedef {{label: import("./svg-labels.js").Label, grade: string, kind: string, value: number, needs: number, isStandard?: boolean}} Fault */

const OUTLINES = { error: ["#d60078", []], warning: ["#5b4fd6", [3, 2]] };

/**
 * The ratios under which text is an error, and misses WCAG. perceptdocs/rules/text_contrast.py gives the reasons.
 * @type {(viewing: object, limits: object, fontCssPx: number, isBold: boolean) => number[]}
 */
function neededRatios({ values: { "text-legible": rule }, cssPxPerDeg }, limits, fontCssPx, isBold) {
  const asRegular = fontCssPx * (isBold ? rule.wcag_bold_factor : 1);
  const times = Math.max(1, asRegular / (limits.text.min_font_css_px * rule.size_margin));
  const contrast = Math.max((rule.min_ratio - 1) / (rule.min_ratio + 1) / times, rule.least_contrast);
  const isLarge = asRegular * Math.min(1, 1 / (cssPxPerDeg * rule.css_px_deg)) >= rule.wcag_large_css_px - 0.01;
  return [(1 + contrast) / (1 - contrast), isLarge ? rule.min_ratio : rule.wcag_text_ratio];
}

/** @type {(labels: import("./svg-labels.js").Label[], shownCssPx: number, state: State) => Fault[]} */
function faultsOf(labels, shownCssPx, { bundle, setup, limits }) {
  const viewing = new _private.Viewing(bundle, setup);
  const rule = viewing.values["text-legible"];
  return labels.flatMap((label) => {
    const [size, { min_font_css_px: least, font_css_px: easy }] = [label.size * shownCssPx, limits.text];
    const paints = [label.ink, label.ground].map((codes) => codes.map((code) => code / 255));
    const lights = paints.map((rgb) => viewing.light(_private.luminance(rgb)));
    const nominal = _private.wcagRatio(...paints.map(_private.toHex));
    const inRoom = Math.min(nominal, Math.max(...lights) / Math.min(...lights));
    const [floor, wcag] = neededRatios(viewing, limits, size, label.isBold);
    const faint =
      (inRoom < floor && { grade: "error", value: inRoom, needs: wcag }) ||
      (nominal < wcag && { grade: "warning", value: nominal, needs: wcag, isStandard: true }) ||
      (inRoom < rule.min_ratio && { grade: "warning", value: inRoom, needs: rule.min_ratio });
    return [
      size < easy && { label, kind: "small", grade: size < least ? "error" : "warning", value: size, needs: easy },
      faint && { label, kind: "faint", ...faint },
    ].filter(Boolean);
  });
}

/** @type {(faults: Fault[], state: State) => HTMLElement[]} A line for each kind of fault, with its worst label. */
function summary(faults, { bundle, setup, limits }) {
  const groups = ["error", "warning"].flatMap((grade) =>
    ["small", "faint"].map((kind) => faults.filter((fault) => fault.grade === grade && fault.kind === kind)),
  );
  return groups
    .filter((group) => group.length)
    .map((group) => {
      const { label, grade, kind, value, needs, isStandard } = group.reduce((worst, fault) =>
        fault.value < worst.value ? fault : worst,
      );
      const measure =
        kind === "small"
          ? `is ${showSize(value, "down", "text", limits)}: ${reach(bundle, setup, value).words}. ` +
            `It needs ${showSize(needs, "up", "text", limits)}`
          : `has a contrast of ${down(value, 2)}:1, and ${isStandard ? "WCAG 1.4.3 asks for" : "needs"} ${up(needs, 2)}:1`;
      const count = group.length > 1 ? `${group.length} labels are` : "1 label is";
      return make(
        "li",
        {},
        gradeWord(grade),
        ` ${count} ${grade === "error" ? "too " : ""}${kind}. “${label.text.slice(0, 40)}” ${measure}.`,
      );
    });
}

/** @type {(canvas: HTMLCanvasElement, original: HTMLCanvasElement, faults: Fault[]) => void} */
function outline(canvas, original, faults) {
  // Outlines stay crisp on a small picture.
  const zoom = Math.max(1, 900 / Math.max(original.width, original.height));
  const sides = [original.width, original.height].map((side) => Math.round(side * zoom));
  const context = Object.assign(canvas, { width: sides[0], height: sides[1] }).getContext("2d");
  const pen = Math.max(...sides) / 400;
  context.drawImage(original, 0, 0, ...sides);
  context.lineWidth = pen;
  for (const { label, grade } of faults.toSorted((a, b) => b.grade.localeCompare(a.grade))) {
    const [left, top, width, height] = label.box.map((share, i) => share * sides[i % 2]);
    context.strokeStyle = OUTLINES[grade][0];
    context.setLineDash(OUTLINES[grade][1].map((length) => length * pen));
    context.strokeRect(left - 1.5 * pen, top - 1.5 * pen, width + 3 * pen, height + 3 * pen);
  }
}

/**
 * @param {HTMLElement} element
 * @returns {(picture: import("./picture-file.js").Picture, original: HTMLCanvasElement, shownCssPx: number, page: string, state: State) => Promise<void>}
 */
export function startLabelMarks(element) {
  const list = element.querySelector("ul");
  const say = (...words) => make("li", {}, ...words);
  let turns = 0;
  return async (picture, original, shownCssPx, page, state) => {
    const turn = ++turns;
    element.hidden = !picture.vector;
    list.replaceChildren();
    if (!picture.vector) return;
    const haloPx = state.bundle.design.labels.halo_px;
    const found = await svgLabels(picture, [original.width, original.height], page, haloPx).catch(() => null);
    if (turn !== turns) return;
    const faults = faultsOf(found?.labels ?? [], shownCssPx, state);
    outline(element.querySelector("canvas"), original, faults);
    list.append(...summary(faults, state));
    if (!found?.labels.length)
      list.append(say("No label could be measured. For text that is outlines or HTML, use perceptdocs check."));
    else if (!faults.length)
      list.append(say(gradeWord("pass"), ` The ${found.labels.length} that we found are large and dark enough.`));
    if (found?.unread) list.append(say(`${found.unread} more could not be measured.`));
  };
}
