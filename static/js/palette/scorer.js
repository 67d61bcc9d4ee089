/** Colours on the advised marks of one setup. This folder mirrors perceptdocs/rules/palette_repair/. */

import { dot } from "../color-vision.js";
import { _private, limits } from "../perceptdocs.js";
import { toLinear, XYZ_FROM_LINEAR } from "../srgb.js";

/** @typedef {import("../perceptdocs.js").Json} Json */
/** @typedef {number[]} Codes red, green and blue, from 0 to 255 */

const { Viewing, advisedMarks, noticeableLab, seenLab, seenLabOfLinear } = _private;
const MARKS = ["line", "point", "area"];
export const VISIONS = ["normal", "protan", "deutan", "tritan"];

/** @type {(codes: Codes) => number[]} */
export const toRgb = (codes) => codes.map((code) => code / 255);

const LINEAR = Array.from({ length: 256 }, (_, code) => toLinear(code / 255));

/** @type {(codes: Codes) => number[]} */
export const linearOf = (codes) => [LINEAR[codes[0]], LINEAR[codes[1]], LINEAR[codes[2]]];

export class PaletteScorer {
  /** @param {Json} bundle @param {import("../perceptdocs.js").Setup} setup @param {string} [only] one kind of mark */
  constructor(bundle, setup, only) {
    this.viewing = new Viewing(bundle, setup);
    this.limits = limits(bundle, setup);
    this.rule = this.viewing.values["color-distinct"];
    const advised = advisedMarks(this.viewing, this.limits);
    this.marks = MARKS.map((name, i) => [name, advised[i]]).filter(([name]) => !only || only === name);
    this.weights = this.marks.map(([, mark]) => this.weightsOf(mark));
    this.ground = VISIONS.map((vision) => seenLab(this.viewing, this.viewing.background, vision));
  }

  /** @type {(mark: import("../perceptdocs.js").Mark) => number[]} */
  weightsOf(mark) {
    return noticeableLab(this.viewing, mark).map((step) => step ** -2);
  }

  /** @type {(codes: Codes) => number[][]} A colour in CIELAB as seen, by vision and axis. */
  labs(codes) {
    return VISIONS.map((vision) => seenLabOfLinear(this.viewing, linearOf(codes), vision));
  }

  /** @type {(first: number[], second: number[], weights?: number[][]) => number} A pair's score on its worst mark. */
  score(first, second, weights = this.weights) {
    const l = (first[0] - second[0]) ** 2;
    const a = (first[1] - second[1]) ** 2;
    const b = (first[2] - second[2]) ** 2;
    let least = Infinity;
    for (const weight of weights) least = Math.min(least, l * weight[0] + a * weight[1] + b * weight[2]);
    return Math.sqrt(least);
  }

  /** @type {(codes: Codes) => boolean} */
  isGridFaint(codes) {
    return this.marks[0][0] === "line" && this.viewing.isAsFaintAsAGrid(dot(XYZ_FROM_LINEAR[1], linearOf(codes)));
  }

  /** @type {(codes: Codes, labs?: number[][]) => number} A colour's threshold multiple on its worst mark. */
  multiple(codes, labs = this.labs(codes)) {
    const onMark = ([, mark]) => {
      const byLightness = this.viewing.markMultiple(mark, toRgb(codes));
      if (mark.sizeDeg < this.rule.smallest_point_deg) return byLightness;
      const asPoint = [this.weightsOf({ kind: "point", sizeDeg: mark.sizeDeg })];
      const scores = labs.map((lab, vision) => this.score(lab, this.ground[vision], asPoint));
      const tritan = Math.max(scores.pop(), this.rule.min_score);
      return Math.max(byLightness, Math.min(...scores, tritan));
    };
    return Math.min(...this.marks.map(onMark));
  }
}
