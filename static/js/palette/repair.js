/** The nearest palette that passes. perceptdocs/rules/palette_repair/repair.py describes the search. */

import { dot } from "../color-vision.js";
import { _private } from "../perceptdocs.js";
import { XYZ_FROM_LINEAR } from "../srgb.js";
import { linearOf } from "./scorer.js";

/** @typedef {import("./scorer.js").Codes} Codes */
/** @typedef {import("./scorer.js").PaletteScorer} PaletteScorer */
/** @typedef {{codes: Codes, plain: number[], contrast: number, labs: ?number[][], shows: ?boolean, clashes: ?Int32Array}} Paint */

/** @type {(steps: number[]) => Codes[]} */
const cube = (steps) => steps.flatMap((red) => steps.flatMap((green) => steps.map((blue) => [red, green, blue])));

const NEIGHBORS = cube([-2, -1, 0, 1, 2]);
const BARRED = 1e12;

/** @type {<T>(items: T[], cost: (item: T) => number) => T} The first of the cheapest. */
const least = (items, cost) => items.reduce((best, item) => (cost(item) < cost(best) ? item : best));

/** @type {(items: number[], size: number) => Generator<number[]>} */
function* combinations(items, size) {
  if (!size) yield [];
  for (let i = 0; size && i <= items.length - size; i++) {
    for (const rest of combinations(items.slice(i + 1), size - 1)) yield [items[i], ...rest];
  }
}

class Search {
  /** @param {PaletteScorer} scorer @param {Codes[]} given @param {number[]} needs by vision @param {number} visible */
  constructor(scorer, given, needs, visible) {
    Object.assign(this, { scorer, needs, visible, settings: scorer.viewing.bundle.design.palette_search });
    [this.paints, this.neighbors] = [new Map(), new Map()];
    this.groundLight = _private.luminance(scorer.viewing.background) + _private.FLARE;
    this.given = given.map((codes) => this.paint(codes));
    this.everyone = [...given.keys()];
    const advised = scorer.limits.series.colors.map((hex) => _private.wcagRatio(hex, scorer.limits.background));
    this.palest = Math.min(...advised, scorer.viewing.values["grid-strength"].wcag_graphics_ratio);
  }

  /** @type {(codes: Codes) => Paint} */
  paint(codes) {
    const key = (codes[0] << 16) | (codes[1] << 8) | codes[2];
    if (!this.paints.has(key)) {
      const light = dot(XYZ_FROM_LINEAR[1], linearOf(codes)) + _private.FLARE;
      const contrast = Math.max(light, this.groundLight) / Math.min(light, this.groundLight);
      this.paints.set(key, {
        codes,
        plain: _private.labOfLinear(linearOf(codes)),
        contrast,
        labs: null,
        shows: null,
        clashes: null,
      });
    }
    return this.paints.get(key);
  }

  /** @type {(paint: Paint) => number[][]} A colour as seen. Most are too distant ever to need it. */
  labs(paint) {
    paint.labs ??= this.scorer.labs(paint.codes);
    return paint.labs;
  }

  /** @type {(paint: Paint, own: Paint) => number} Their distance, in hundredths of a CIELAB unit. */
  way({ plain: a, contrast }, { plain: b, contrast: own }) {
    const isTooPale = contrast < Math.min(this.palest, own) - 1e-9;
    return Math.floor(100 * Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) + 0.5) + BARRED * isTooPale;
  }

  /** @type {(paint: Paint) => boolean} */
  shows(paint) {
    paint.shows ??=
      this.scorer.multiple(paint.codes, this.labs(paint)) >= this.visible &&
      !(this.visible > 1 && this.scorer.isGridFaint(paint.codes));
    return paint.shows;
  }

  /** @type {(first: Paint, second: Paint) => number} What a pair lacks, in thousandths of the needed score. */
  shortfall(first, second) {
    const [ours, theirs] = [this.labs(first), this.labs(second)];
    let share = 1;
    for (let vision = 0; vision < this.needs.length; vision++) {
      share = Math.min(share, this.scorer.score(ours[vision], theirs[vision]) / this.needs[vision]);
    }
    return Math.ceil(1000 * (1 - share));
  }

  /** @type {(other: Paint) => Int32Array} The shortfall of each place on the lattice, beside this colour. */
  clashesWith(other) {
    other.clashes ??= new Int32Array(this.lattice.map((paint) => this.shortfall(paint, other)));
    return other.clashes;
  }

  /** @type {(colors: Paint[]) => number[][]} */
  clashes(colors) {
    return [...combinations(this.everyone, 2)].filter(([i, j]) => this.shortfall(colors[i], colors[j]));
  }

  /** @type {() => Paint[] | null} */
  nearest() {
    const faint = this.everyone.filter((i) => !this.shows(this.given[i]));
    const faults = [...this.clashes(this.given), ...faint.map((i) => [i])];
    if (!faults.length) return this.given;
    const levels = [...Array(256).keys()].filter((code) => code % this.settings.lattice_step === 0);
    this.lattice = cube(levels)
      .map((codes) => this.paint(codes))
      .filter((paint) => this.shows(paint));
    if (!this.lattice.length) return null;
    this.ways = this.given.map((own) => Float64Array.from(this.lattice, (paint) => this.way(paint, own)));
    const length = (colors) => colors.reduce((sum, paint, i) => sum + this.way(paint, this.given[i]), 0);
    let tries = 0;
    for (const choices of this.choices(faults)) {
      if (tries++ === 1 && !this.placed(this.everyone)) return null;
      const found = choices.map((movers) => [this.placed(movers), movers]).filter(([colors]) => colors);
      const best = found.sort(([a], [b]) => length(a) - length(b)).slice(0, this.settings.most_polished);
      if (best.length)
        return least(
          best.map((each) => this.polished(...each)),
          length,
        );
    }
    return null;
  }

  /** @type {(faults: number[][]) => Generator<number[][]>} */
  *choices(faults) {
    for (let size = 1; size <= this.given.length; size++) {
      const sets = [...combinations(this.everyone.toReversed(), size)];
      const enough = sets.filter((movers) => faults.every((fault) => fault.some((i) => movers.includes(i))));
      if (enough.length) yield enough.slice(0, this.settings.most_choices);
    }
  }

  /** @type {(colors: Paint[], mover: number, penalty: number) => Paint} */
  bestPlace(colors, mover, penalty) {
    const costs = this.ways[mover].slice();
    for (const other of colors.filter((_, i) => i !== mover)) {
      const clashes = this.clashesWith(other);
      for (let i = 0; i < costs.length; i++) costs[i] += penalty * clashes[i];
    }
    let best = 0;
    for (let i = 1; i < costs.length; i++) if (costs[i] < costs[best]) best = i;
    return this.lattice[best];
  }

  /** @type {(movers: number[]) => Paint[] | null} */
  placed(movers) {
    const colors = [...this.given];
    for (const penalty of this.settings.penalties) {
      for (let sweep = 0; sweep < this.settings.sweeps; sweep++) {
        const before = [...colors];
        for (const mover of movers) colors[mover] = this.bestPlace(colors, mover, penalty);
        if (colors.every((paint, i) => paint === before[i])) break;
      }
    }
    return this.clashes(colors).length ? null : colors;
  }

  /** @type {(colors: Paint[], movers: number[]) => Paint[]} */
  polished(colors, movers) {
    for (const mover of movers.length > 1 ? [...movers, ...movers] : movers) {
      const [others, goal, ways] = [colors.filter((_, i) => i !== mover), this.given[mover], this.ways[mover]];
      const starts = [colors[mover]];
      let open = [...this.lattice.keys()].filter((i) => others.every((other) => !this.clashesWith(other)[i]));
      while (starts.length < this.settings.most_starts) {
        open = open.filter((i) =>
          this.lattice[i].codes.some((code, k) => Math.abs(code - starts.at(-1).codes[k]) > this.settings.starts_apart),
        );
        if (!open.length) break;
        starts.push(this.lattice[least(open, (i) => ways[i])]);
      }
      const ends = starts.map((start) => this.descended(start, goal, others));
      colors[mover] = least(ends, (end) => this.way(end, goal));
    }
    return colors;
  }

  /** @type {(from: Paint, stride: number, goal: Paint) => Paint[]} Neighbours nearer the goal, nearest first. */
  nearer(from, stride, goal) {
    const key = `${from.codes} ${stride} ${goal.codes}`;
    if (!this.neighbors.has(key)) {
      const left = this.way(from, goal);
      const step = (steps) => from.codes.map((code, i) => Math.min(Math.max(code + stride * steps[i], 0), 255));
      const paints = NEIGHBORS.map((steps) => this.paint(step(steps)));
      const ways = paints.map((paint) => this.way(paint, goal));
      const order = [...ways.keys()].filter((i) => ways[i] < left).sort((a, b) => ways[a] - ways[b]);
      this.neighbors.set(
        key,
        order.map((i) => paints[i]),
      );
    }
    return this.neighbors.get(key);
  }

  /** @type {(start: Paint, goal: Paint, others: Paint[]) => Paint} */
  descended(start, goal, others) {
    const passes = (paint) => !others.some((other) => this.shortfall(paint, other)) && this.shows(paint);
    let best = start;
    for (const stride of this.settings.strides) {
      for (let next = best; next; next = this.nearer(best, stride, goal).find(passes)) best = next;
    }
    return best;
  }
}

/** @type {(scorer: PaletteScorer, given: Codes[]) => Codes[]} Colours with no warning, or no error, or as given. */
export function repaired(scorer, given) {
  const [safe, floor] = [scorer.limits.series.safe_difference, scorer.rule.min_score];
  const found =
    new Search(scorer, given, [safe, safe, safe, floor], scorer.viewing.detail.margin).nearest() ??
    new Search(scorer, given, [floor, floor, floor], 1).nearest();
  return found?.map(({ codes }) => codes) ?? given;
}
