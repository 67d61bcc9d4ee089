/** The verdict on a palette, as `perceptdocs palette --format json` gives it. */

import { _private } from "../perceptdocs.js";
import { repaired } from "./repair.js";
import { toRgb } from "./scorer.js";

/** @typedef {import("../perceptdocs.js").Json} Json */
/** @typedef {import("./scorer.js").Codes} Codes */
/** @typedef {import("./scorer.js").PaletteScorer} PaletteScorer */

const GRADES = ["error", "warning", "pass"];

/** @type {(scorer: PaletteScorer, given: Codes[], repair?: boolean) => Json} */
export function review(scorer, given, repair = false) {
  const { viewing, limits } = scorer;
  const named = (codes) => _private.toHex(toRgb(codes));
  const paints = repair ? repaired(scorer, given) : given;
  const colors = paints.map(named);
  const graded = scorer.marks.flatMap(([mark, form]) => {
    const grader = _private.pairGrader(viewing, colors, form);
    const pair = (first, second) => ({
      colors: [colors[first], colors[second]],
      ...grader(first, second),
      first,
      second,
    });
    return colors.flatMap((_, second) => colors.slice(0, second).map((_, first) => ({ ...pair(first, second), mark })));
  });
  const rank = ({ grade }) => GRADES.indexOf(grade);
  const rounded = ({ score }) => Math.round(1e6 * score);
  graded.sort((a, b) => rank(a) - rank(b) || rounded(a) - rounded(b) || a.first - b.first || a.second - b.second);
  const pairs = graded.filter((a) => a === graded.find((b) => a.first === b.first && a.second === b.second));
  const required = viewing.detail.margin;
  const faint = paints
    .map((codes) => [named(codes), scorer.multiple(codes), scorer.isGridFaint(codes)])
    .filter(([, multiple, isGridFaint]) => multiple < required || isGridFaint)
    .map(([color, multiple]) => ({ color, grade: multiple < 1 ? "error" : "warning", multiple, required }));
  return {
    schema_version: limits.schema_version,
    rules_version: limits.rules_version,
    viewing: limits.viewing,
    background: limits.background,
    mark_css_px: Object.fromEntries(scorer.marks.map(([name, { sizeDeg }]) => [name, sizeDeg * viewing.cssPxPerDeg])),
    given: given.map(named),
    colors,
    grade: GRADES[Math.min(GRADES.length - 1, ...[...pairs, ...faint].map(rank))],
    pairs,
    faint,
  };
}
