/**
 * perceptdocs.js (MIT licence): the limits for any display, computed from rules.json.
 * It has no dependencies and no thresholds of its own. Its constants define sRGB, CIELAB, WCAG's ratio and units.
 * Given an earlier bundle, it gives that version's answers, so a pinned bundle's numbers never move.
 */

/** @typedef {Record<string, any>} Json */
/** @typedef {number[]} Rgb encoded sRGB, from 0 to 1 */
/**
 * @typedef {object} Setup
 * @property {string | Json} [display] an id, or display columns; the default display fills in the light levels
 * @property {number} [distance_cm] the display's own, if left out
 * @property {number} [age] the oldest reader
 * @property {string} [background] as #rgb or #rrggbb
 * @property {string | number} [canvas] how wide the chart is drawn: 600, "600px", "6.4in", "120mm" or "slide"
 * @property {string | number} [width] how wide it is shown: 400, "400px", "85mm", "8.5cm", "3.3in", "240pt" or "60%"
 * @property {boolean} [grayscale] it is printed or copied in black and white
 */

/** @typedef {{makes_out: number, easily: number}} Reach shares of the readers, from 0 to 1 */
/** @typedef {{kind: "line" | "point" | "bar", sizeDeg: number, lengthDeg?: number}} Mark */

const FLARE = 0.05;
const LAB_KNEE = 6 / 29;
const EIGHT_BIT_STEP = 1 / 255;
const MM_PER_UNIT = { mm: 1, cm: 10, in: 25.4, pt: 25.4 / 72 };
const CSS_PX_PER_INCH = 96;
const XYZ_FROM_LINEAR = [
  [0.4124, 0.3576, 0.1805],
  [0.2126, 0.7152, 0.0722],
  [0.0193, 0.1192, 0.9505],
];

/** @type {(row: number[], rgb: number[]) => number} */
const dot = (row, rgb) => row[0] * rgb[0] + row[1] * rgb[1] + row[2] * rgb[2];

/** @type {(isEnough: (x: number) => boolean, high: number) => number | null} The least that is enough, from 0 up. */
function least(isEnough, high) {
  if (!isEnough(high)) return null;
  let [low, found] = [0, high];
  for (let step = 0; step < 60; step++) {
    const middle = (low + found) / 2;
    if (isEnough(middle)) found = middle;
    else low = middle;
  }
  return found;
}

/** @type {(x: number, xs: number[], ys: number[]) => number} Linear, and level beyond the ends. */
function interpolate(x, xs, ys) {
  const i = xs.findIndex((knot) => knot > x);
  if (i <= 0) return ys.at(i);
  return ys[i - 1] + ((ys[i] - ys[i - 1]) * (x - xs[i - 1])) / (xs[i] - xs[i - 1]);
}

/** @type {(hex: string) => Rgb} */
function parseColor(hex) {
  if (!/^#([0-9a-f]{3}){1,2}$/i.test(hex)) throw new RangeError(`the colour ${hex} must be written as #rrggbb`);
  return (hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex).match(/\w\w/g).map((pair) => parseInt(pair, 16) / 255);
}

/** @type {(rgb: Rgb) => string} */
const toHex = (rgb) =>
  `#${rgb
    .map((part) =>
      Math.floor(part * 255 + 0.5)
        .toString(16)
        .padStart(2, "0"),
    )
    .join("")}`;

/** @type {(rgb: Rgb) => number[]} */
const toLinear = (rgb) => rgb.map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));

/** @type {(rgb: Rgb) => number} */
const luminance = (rgb) => dot(XYZ_FROM_LINEAR[1], toLinear(rgb));

/** @type {(rgb: Rgb) => number} The encoded grey of the same luminance. */
function toGray(rgb) {
  const linear = luminance(rgb);
  return linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;
}

/** @type {(record: Json, change: (item: any, key: string) => any) => Json} */
const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, item]) => [key, change(item, key)]));

/**
 * Log sensitivity by frequency, for each age that can be worst. `dimming` scales the table's columns.
 * @type {(bundle: Json, age: number, dimming?: number[]) => number[][]}
 */
function logRows(bundle, age, dimming = []) {
  const { ages, frequencies_cpd: frequencies, sensitivity } = bundle.tables.contrast_sensitivity;
  return [...ages.filter((row) => row < age), age].map((at) =>
    frequencies.map((_, column) =>
      interpolate(
        at,
        ages,
        sensitivity.map((row) => Math.log(row[column] * (dimming[column] ?? 1))),
      ),
    ),
  );
}

/**
 * The lowest contrast sensitivity among readers up to an age.
 * @type {(bundle: Json, age: number, frequencyCpd: number) => number}
 */
export function sensitivity(bundle, age, frequencyCpd) {
  return worstSensitivity(bundle, logRows(bundle, age), frequencyCpd);
}

/** @type {(bundle: Json, rows: number[][], frequencyCpd: number) => number} */
function worstSensitivity(bundle, rows, frequencyCpd) {
  const tested = bundle.tables.contrast_sensitivity.frequencies_cpd;
  return Math.exp(Math.min(...rows.map((row) => logSensitivity(row, tested, frequencyCpd))));
}

/** @type {(row: number[], tested: number[], frequency: number) => number} */
function logSensitivity(row, tested, frequency) {
  const coarse = ((row[1] - row[0]) / Math.log(tested[1] / tested[0])) * Math.min(Math.log(frequency / tested[0]), 0);
  const fine = ((row.at(-1) - row.at(-2)) / (tested.at(-1) - tested.at(-2))) * Math.max(frequency - tested.at(-1), 0);
  return interpolate(Math.log(frequency), tested.map(Math.log), row) + coarse + fine;
}

/** @type {(bundle: Json, rows: number[][], contrast: number) => number[] | null} The band that all ages see. */
function sharedBand(bundle, rows, contrast) {
  const tested = bundle.tables.contrast_sensitivity.frequencies_cpd;
  const knots = [tested[0] / 2, ...tested, tested.at(-1) * 2];
  let [low, high] = [0, Infinity];
  for (const row of rows) {
    const surplus = knots.map((knot) => logSensitivity(row, tested, knot) + Math.log(contrast));
    const seen = tested.map((_, i) => i + 1).filter((i) => surplus[i] >= 0);
    if (!seen.length) return null;
    const edge = (inside, outside) => {
      const [near, far, share] = [
        knots[inside],
        knots[outside],
        surplus[inside] / (surplus[inside] - surplus[outside]),
      ];
      return far > tested.at(-1) ? near + (far - near) * share : near * (far / near) ** share;
    };
    low = Math.max(low, edge(seen[0], seen[0] - 1));
    high = Math.min(high, edge(seen.at(-1), seen.at(-1) + 1));
  }
  return low <= high ? [low, high] : null;
}

/** One display, distance, age and background, with the formulas that depend on them. */
class Viewing {
  /** @param {Json} bundle @param {Setup} setup */
  constructor(bundle, { display = bundle.setup.default_display, distance_cm, age, background = "#ffffff", grayscale }) {
    const preset = (id) => bundle.displays.find((row) => row.id === id);
    if (typeof display === "string" && !preset(display)) throw new RangeError(`unknown display ${display}`);
    const own = typeof display === "string" ? preset(display) : { id: "custom", ...display };
    this.bundle = bundle;
    this.display = { ...preset(bundle.setup.default_display), ...own, ...(grayscale && { gray_only: true }) };
    this.distance = distance_cm ?? this.display.distance_cm;
    this.age = age ?? bundle.setup.default_age;
    const given = { ...this.display, distance_cm: this.distance, age: this.age };
    for (const [name, [low, high]] of Object.entries(bundle.setup.ranges)) {
      if (typeof given[name] !== "number" || !(given[name] >= low && given[name] <= high)) {
        throw new RangeError(`${name} is ${given[name]}; it must be a number from ${low} to ${high}`);
      }
    }
    const pitchCm = (this.display.diagonal_in * 2.54) / Math.hypot(this.display.width_px, this.display.height_px);
    this.devicePxPerDeg = Math.PI / (360 * Math.atan(pitchCm / (2 * this.distance)));
    this.cssPxPerDeg = this.devicePxPerDeg / this.display.device_pixel_ratio;
    this.mmPerCssPx = 10 * pitchCm * this.display.device_pixel_ratio;
    this.background = parseColor(background);
    this.darkInk = (luminance(this.background) + FLARE) ** 2 >= FLARE * (1 + FLARE);
    this.groundLight = this.light(luminance(this.background));
    this.frequencies = bundle.tables.contrast_sensitivity.frequencies_cpd;
    this.isVersion10 = !bundle.tables.pooled_response;
    this.isBefore12 = !bundle.tables.acuity;
    this.values = Object.fromEntries(bundle.rules.map((rule) => [rule.id, mapValues(rule.parameters, (p) => p.value)]));
    this.detail = this.values["detail-visible"];
    this.adaptedLight = this.groundLight + (this.detail.glare_share ?? 0) * (this.light(1) - this.groundLight);
  }

  /** @type {(linear: number) => number} The light from a relative luminance, in cd/m². */
  light(linear) {
    const { peak_cd_m2: peak, black_cd_m2: black, reflectance, ambient_lux: lux } = this.display;
    return (peak - black) * linear + black + (reflectance * lux) / Math.PI;
  }

  /** @type {(alpha: number) => Rgb} The ink over the background. */
  blend(alpha) {
    return this.background.map((part) => (this.darkInk ? 0 : alpha) + part * (1 - alpha));
  }

  /** @type {(shape: "line" | "dot", widthDeg: number) => number} The threshold multiple at a Weber contrast of 1. */
  gain(shape, widthDeg) {
    const { ages, lights_cd_m2: lights, widths_deg: widths, [shape]: table } = this.bundle.tables.pooled_response;
    const inLight = (byLight, column) =>
      interpolate(
        Math.log(this.adaptedLight),
        lights.map(Math.log),
        byLight.map((row) => Math.log(row[column])),
      );
    this.logGains ??= {};
    this.logGains[shape] ??= widths.map((_, column) =>
      interpolate(
        this.age,
        ages,
        table.map((byLight) => inLight(byLight, column)),
      ),
    );
    const tabled = Math.exp(interpolate(Math.log(widthDeg), widths.map(Math.log), this.logGains[shape]));
    return tabled * Math.min(1, widthDeg / widths[0]) ** (shape === "line" ? 1 : 2);
  }

  /** @type {(mark: Mark, rgb: Rgb) => number} How many times above the detection threshold a mark is. */
  markMultiple({ kind, sizeDeg, lengthDeg = Infinity }, rgb) {
    let gain = this.gain(kind === "point" ? "dot" : "line", sizeDeg);
    const share = lengthDeg / this.detail.pooling_length_deg;
    if (share < 1) {
      const equalDot = this.gain("dot", 2 * Math.sqrt((sizeDeg * lengthDeg) / Math.PI));
      gain = Math.min(gain * share ** (1 / this.detail.pooling_exponent), equalDot);
    }
    return (gain * Math.abs(this.light(luminance(rgb)) - this.groundLight)) / this.adaptedLight;
  }

  /** @type {(widthCssPx: number, rgb: Rgb) => number} The threshold multiple of a long line. */
  multiple(widthCssPx, rgb) {
    const sizeDeg = widthCssPx / this.cssPxPerDeg;
    if (!this.isVersion10) return this.markMultiple({ kind: "line", sizeDeg }, rgb);
    const { width_cycles: widths, peak, local_mean: mean } = this.bundle.tables.line_response;
    const step = this.light(luminance(rgb)) - this.groundLight;
    this.sensitivities ??= this.frequencies.map((frequency) => sensitivity(this.bundle, this.age, frequency));
    const inBand = (frequency, band) =>
      (Math.abs(step) * interpolate(sizeDeg * frequency, widths, peak) * this.sensitivities[band]) /
      Math.max(this.groundLight + step * interpolate(sizeDeg * frequency, widths, mean), 1e-9);
    return Math.max(...this.frequencies.map(inBand));
  }

  /** @type {(rgb: Rgb) => number | null} The least width of line that has the safety margin, in CSS px. */
  narrowest(rgb) {
    const isEnough = (px) => this.multiple(px, rgb) >= this.detail.margin;
    // In rules 1.0 a wider line could be fainter, so look for the first width that is enough.
    const widths = Array.from({ length: 113 }, (_, step) => 2 ** (step / 8 - 10) * this.cssPxPerDeg);
    return least(isEnough, widths.find(isEnough) ?? widths.at(-1));
  }

  /** @type {(paintLuminance: number) => boolean} Whether a paint is no stronger than the faintest grid, rounded. */
  isAsFaintAsAGrid(paintLuminance) {
    const ground = luminance(this.background);
    const alpha = this.values["grid-strength"].usable_alpha + EIGHT_BIT_STEP / 2;
    this.faintestGridStep ??= Math.abs(luminance(this.blend(alpha)) - ground) + 1e-9;
    return !this.isBefore12 && Math.abs(paintLuminance - ground) < this.faintestGridStep;
  }

  /** @type {(target: number) => number | null} */
  alphaForLuminance(target) {
    if (!(target >= 0 && target <= 1)) return null;
    const start = luminance(this.background);
    return least((alpha) => Math.abs(luminance(this.blend(alpha)) - start) >= Math.abs(target - start), 1) ?? 1;
  }

  /** @type {(factor: number) => number | null} The alpha that scales the background's light by a factor. */
  alphaForLight(factor) {
    return this.alphaForLuminance((this.groundLight * factor - this.light(0)) / (this.light(1) - this.light(0)));
  }

  /** @type {(multiple: number, widthCssPx: number) => number | null} */
  alphaForMultiple(multiple, widthCssPx) {
    return least((alpha) => this.multiple(widthCssPx, this.blend(alpha)) >= multiple, 1);
  }

  /** @type {(ratio: number) => number} */
  towardInk(ratio) {
    return this.darkInk ? 1 / ratio : ratio;
  }

  /** @type {(ratio: number) => number} */
  alphaForWcag(ratio) {
    return this.alphaForLuminance((luminance(this.background) + FLARE) * this.towardInk(ratio) - FLARE) ?? 1;
  }
}

/** @type {(alpha: number) => number} An alpha rounded up far enough to survive eight-bit colour. */
const wholePercent = (alpha) => Math.min(1, Math.ceil((alpha + EIGHT_BIT_STEP) * 100) / 100);

/** @type {(first: number, second: number) => number} */
const ratio = (first, second) => Math.max(first, second) / Math.max(Math.min(first, second), 1e-3);

/** @type {(first: string, second: string) => number} */
const wcagRatio = (first, second) => ratio(luminance(parseColor(first)) + FLARE, luminance(parseColor(second)) + FLARE);

/** @type {(viewing: Viewing) => Json} Where the margin needs more, the line gets stronger, and then wider. */
function gridLimits(viewing) {
  const rule = viewing.values["grid-strength"];
  const usual = Math.max(1, Math.round((rule.line_width_arcmin / 60) * viewing.cssPxPerDeg));
  const grid = (alpha, width) => {
    const color = toHex(viewing.blend(alpha));
    return {
      color,
      alpha,
      width_css_px: width,
      threshold_multiple: viewing.multiple(width, parseColor(color)),
      wcag_ratio: wcagRatio(color, toHex(viewing.background)),
    };
  };
  if (viewing.isVersion10) {
    const needed = wholePercent(viewing.alphaForMultiple(viewing.detail.margin, usual) ?? 1);
    return grid(Math.min(Math.max(rule.safe_alpha, needed), rule.fence_alpha), usual);
  }
  const [ground, ink] = [viewing.background, viewing.blend(1)].map(toGray);
  let found;
  for (let times = 1; times <= rule.most_widening; times++) {
    for (let percent = Math.round(100 * rule.safe_alpha); percent <= 100; percent++) {
      const next = grid(percent / 100, times * usual);
      const strength = Math.abs((toGray(parseColor(next.color)) - ground) / (ink - ground));
      if (strength > rule.fence_alpha + EIGHT_BIT_STEP) break;
      found = next;
      if (strength >= rule.safe_alpha - EIGHT_BIT_STEP && found.threshold_multiple >= viewing.detail.margin)
        return found;
    }
  }
  return found;
}

/** @type {(viewing: Viewing, thin: number) => Json} */
function lineLimits(viewing, thin) {
  const narrowest = viewing.narrowest(
    viewing.blend(viewing.alphaForWcag(viewing.values["grid-strength"].wcag_graphics_ratio)),
  );
  const visible = narrowest ?? (viewing.isVersion10 ? 0 : viewing.narrowest(viewing.blend(1))) ?? 0;
  const showsColor = (viewing.values["color-distinct"].thinnest_line_deg ?? 0) * viewing.cssPxPerDeg;
  const withMargin = viewing.alphaForMultiple(viewing.detail.margin, thin);
  const overGrid = viewing.isBefore12 ? 0 : wholePercent(viewing.values["grid-strength"].usable_alpha);
  return {
    thin_css_px: thin,
    vanishing_alpha: viewing.alphaForMultiple(1, thin),
    min_alpha: withMargin && Math.max(withMargin, overGrid),
    min_width_css_px: narrowest,
    width_css_px: Math.max(thin * viewing.detail.line_to_grid_width, Math.ceil(visible), Math.ceil(showsColor)),
  };
}

/** @type {(viewing: Viewing) => [Json, number[] | null]} The limits for stripes, and their visible band. */
function patternLimits(viewing) {
  const { bundle, detail, frequencies, groundLight, adaptedLight, isVersion10 } = viewing;
  const dimming = (frequency) => {
    const study = bundle.tables.pooled_response.lights_cd_m2.at(-1);
    const knee = detail.dimming_cd_m2 * Math.min(frequency, detail.dimming_levels_off_cpd) ** 2;
    return Math.sqrt((1 + knee / study) / (1 + knee / Math.min(adaptedLight, study)));
  };
  // The contrast of the same stripes, once their dark parts have another luminance.
  const withLight = (contrast, before, after) =>
    isVersion10 ? contrast : (contrast * before) / (contrast * before + (1 - contrast) * after);
  const rows = logRows(bundle, viewing.age, isVersion10 ? [] : frequencies.map(dimming));
  const { coarsest_pattern_cpd: low, finest_pattern_cpd: high } = detail;
  const between = [low, high, ...frequencies.filter((frequency) => frequency > low && frequency < high)];
  const threshold = 1 / Math.min(...between.map((frequency) => worstSensitivity(bundle, rows, frequency)));
  const onScreen = (times) => withLight(Math.min(1, times * threshold), adaptedLight, groundLight);
  const drawable = 2 / viewing.display.device_pixel_ratio;
  const seen = sharedBand(bundle, rows, withLight(detail.faint_contrast, groundLight, adaptedLight));
  const band = seen && (isVersion10 || viewing.cssPxPerDeg / seen[0] >= drawable) ? seen : null;
  return [
    {
      min_contrast: onScreen(1),
      safe_contrast: onScreen(detail.margin),
      finest_period_css_px: band && Math.max(viewing.cssPxPerDeg / band[1], drawable),
      coarsest_period_css_px: band && viewing.cssPxPerDeg / band[0],
    },
    band,
  ];
}

/** @type {(viewing: Viewing) => number} The rows of the acuity table, up to the oldest reader's decade. */
const decadeCount = ({ bundle, age }) => Math.max(1, bundle.tables.acuity.ages.filter((first) => first <= age).length);

/** @type {(viewing: Viewing, decades: number) => number[][]} Sizes in logMAR, and the share who name each. */
function acuityCurve({ bundle, values: { "text-legible": rule } }, decades) {
  const { snellen_feet: feet, population_shares: shares, reads } = bundle.tables.acuity;
  const mixed = (own) => shares.slice(0, decades).reduce((sum, weight, row) => sum + weight * own(row), 0);
  return [
    [rule.nobody_reads_arcmin / rule.letter_acuity_arcmin, ...feet.map((line) => line / 20)].map(Math.log10),
    [0, ...feet.map((_, column) => mixed((row) => reads[row][column]) / mixed(() => 1))],
  ];
}

/** @type {(share: number) => number} */
const roundedShare = (share) => Math.floor(1000 * share + 0.5) / 1000;

/** @type {(viewing: Viewing, fontCssPx: number) => Reach} */
function labelReach(viewing, fontCssPx) {
  const rule = viewing.values["text-legible"];
  const curve = acuityCurve(viewing, decadeCount(viewing));
  const logMar = (em) => Math.log10((60 * em * fontCssPx) / viewing.cssPxPerDeg / rule.letter_acuity_arcmin);
  return {
    makes_out: roundedShare(interpolate(logMar(rule.cap_height_em), ...curve)),
    easily: roundedShare(interpolate(logMar(rule.x_height_em) - rule.reading_reserve_log, ...curve)),
  };
}

/** @type {(viewing: Viewing) => number} The font size for sentences, which a younger audience may decide. */
function sentenceFontCssPx(viewing) {
  const rule = viewing.values["text-legible"];
  const sizes = Array.from({ length: decadeCount(viewing) }, (_, last) =>
    interpolate(rule.sentence_share, ...acuityCurve(viewing, last + 1).reverse()),
  );
  const heightDeg = (10 ** (Math.max(...sizes) + rule.reading_reserve_log) * rule.letter_acuity_arcmin) / 60;
  return (heightDeg / rule.x_height_em) * viewing.cssPxPerDeg;
}

/** @type {(bundle: Json, label: number) => number[]} Usual type sizes around that of a label, in any unit. */
function ladderSizes({ setup: { ladder } }, label) {
  const [low, high] = ladder.span.map((share) => share * label);
  const first = Math.floor(Math.log2(low / ladder.sizes.at(-1)));
  const octaves = Array.from({ length: Math.ceil(Math.log2(high)) - first }, (_, step) => 2 ** (first + step));
  return octaves.flatMap((times) => ladder.sizes.map((size) => size * times)).filter((s) => s >= low && s < high);
}

/** @type {(viewing: Viewing) => boolean} */
const isRoom = ({ bundle, display, distance }) => !display.paper && distance >= bundle.setup.room_from_cm;

/** @type {(bundle: Json, share: number) => string} */
function shareWords({ tables: { share_words: table } }, share) {
  const gaps = table.shares.map((own) => Math.abs(own - share));
  return table.words[gaps.indexOf(Math.min(...gaps))];
}

/** @type {(bundle: Json, shares: Reach, who: string) => string} */
const reachWords = (bundle, { makes_out: makesOut, easily }, who) =>
  `${shareWords(bundle, makesOut)} of ${who} can make this out, and ${shareWords(bundle, easily)} read it easily`;

/** @type {(viewing: Viewing, acuityFactor: number) => Json} */
function textLimits(viewing, acuityFactor) {
  const rule = viewing.values["text-legible"];
  const pxPerDeg = viewing.cssPxPerDeg * acuityFactor;
  const smallest = ((rule.letter_acuity_arcmin / 60) * pxPerDeg) / rule.cap_height_em;
  const drawable = rule.min_cap_device_px / rule.cap_height_em / viewing.display.device_pixel_ratio;
  const label = Math.max(smallest * rule.size_margin, drawable);
  const onScreen = viewing.alphaForLight(viewing.towardInk(rule.min_ratio)) ?? 1;
  const faintest = toHex(viewing.blend(wholePercent(Math.max(viewing.alphaForWcag(rule.wcag_text_ratio), onScreen))));
  const sentence = viewing.isBefore12
    ? (rule.fluent_x_height_deg * pxPerDeg) / rule.x_height_em
    : sentenceFontCssPx(viewing);
  return {
    min_font_css_px: smallest,
    font_css_px: label,
    comfortable_font_css_px: Math.max(sentence, label),
    faintest_color: faintest,
    screen_ratio: ratio(viewing.light(luminance(parseColor(faintest))), viewing.groundLight),
  };
}

/** @type {(viewing: Viewing, acuityFactor: number) => Json} */
function markLimits(viewing, acuityFactor) {
  const { width_px: width, height_px: height, device_pixel_ratio: pixelRatio } = viewing.display;
  const onScreen = (limit) =>
    limit && Math.max(limit.device_px, limit.size_deg * viewing.devicePxPerDeg * acuityFactor);
  const [floors, strict] = ["floor", "strict"].map((key) =>
    mapValues(viewing.bundle.tables.mark_limits[key], onScreen),
  );
  const range = viewing.values["rotated-line-cell"].max_angle_deg;
  const levels = Math.floor(range / viewing.values["orientation-levels"].min_separation_deg) + 1;
  const { orientation, ...byArea } = floors;
  const cell = Math.max(Math.ceil(orientation), Math.ceil((levels + 1) / 2));
  const discOfEqualArea = (px) => (2 * px) / pixelRatio / Math.sqrt(Math.PI * viewing.values["mark-size"].bar_aspect);
  return {
    min_mark_css_px: mapValues(floors, (px) => px / pixelRatio),
    ...(!viewing.isBefore12 && { min_point_css_px: mapValues(byArea, discOfEqualArea) }),
    strict_mark_css_px: mapValues(strict, (px) => px && px / pixelRatio),
    marks_that_fit: mapValues(floors, (px) => Math.floor(width / Math.ceil(px)) * Math.floor(height / Math.ceil(px))),
    heatmap: {
      min_cell_css_px: cell / pixelRatio,
      cell_css_px: Math.max(cell, Math.ceil(strict.orientation ?? 0)) / pixelRatio,
      drawable_angles: 2 * cell - 1,
      levels,
    },
  };
}

/** @type {(axis: number, linearRgb: number[]) => number} CIELAB's cube root of X, Y or Z. */
function labRoot(axis, linearRgb) {
  const row = XYZ_FROM_LINEAR[axis];
  const share = dot(row, linearRgb) / (row[0] + row[1] + row[2]);
  return share > LAB_KNEE ** 3 ? Math.cbrt(share) : share / (3 * LAB_KNEE ** 2) + 4 / 29;
}

/** @type {(viewing: Viewing, paint: Rgb, vision: string) => number[]} CIELAB of the light that reaches the reader. */
const seenLab = (viewing, paint, vision) => seenLabOfLinear(viewing, toLinear(paint), vision);

/** @type {(viewing: Viewing, rgb: number[], vision: string) => number[]} */
function seenLabOfLinear(viewing, rgb, vision) {
  const { cvd_machado: machado, cvd_brettel_tritan: brettel } = viewing.bundle.tables;
  const tritan = dot(brettel.normal, rgb) >= 0 ? brettel.first : brettel.second;
  const isGray = viewing.display.gray_only;
  const matrix = isGray ? Array(3).fill(XYZ_FROM_LINEAR[1]) : vision === "tritan" ? tritan : machado[vision];
  const shown = (row) =>
    viewing.light(Math.min(1, Math.max(0, matrix ? dot(matrix[row], rgb) : rgb[row]))) / viewing.light(1);
  return labOfLinear([shown(0), shown(1), shown(2)]);
}

/** @type {(light: number[]) => number[]} */
function labOfLinear(light) {
  const [x, y, z] = [labRoot(0, light), labRoot(1, light), labRoot(2, light)];
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

/** @type {(viewing: Viewing, mark: Mark) => number} How much of a difference in hue shows on a mark of this area. */
function hueShare({ bundle, values, isBefore12 }, { kind, sizeDeg, lengthDeg = 0 }) {
  if (kind === "line" || isBefore12) return 1;
  const area = kind === "point" ? (Math.PI / 4) * sizeDeg ** 2 : sizeDeg * Math.max(lengthDeg, sizeDeg);
  const limitArea = bundle.tables.mark_limits.floor.hue.size_deg ** 2 / values["mark-size"].bar_aspect;
  return Math.min(1, Math.max(area / limitArea, 1e-9));
}

/** @type {(viewing: Viewing, mark: Mark) => number[]} The difference that half of observers notice, by axis. */
function noticeableLab(viewing, { kind, sizeDeg, lengthDeg = 0 }) {
  const rule = viewing.values["color-distinct"];
  const hue = hueShare(viewing, { kind, sizeDeg, lengthDeg });
  return [1, hue, hue].map((shown, axis) => {
    const rate = (as) => {
      const { base, per_short: perShort, per_long: perLong } = viewing.bundle.tables.color_noticing[as];
      const short = Math.max(sizeDeg, as === "line" ? rule.thinnest_line_deg : rule.smallest_point_deg);
      return base[axis] - perShort[axis] / short - perLong[axis] / Math.max(lengthDeg, short);
    };
    if (kind !== "bar") return rule.noticing_share / shown / rate(kind);
    const thin = sizeDeg < rule.smallest_point_deg ? rate("line") : Infinity;
    return rule.noticing_share / shown / Math.min(Math.max(rate("bar"), rate("point")), thin);
  });
}

/** @type {(viewing: Viewing) => number} The score under which two colours get a warning. */
function colorMargin({ age, values: { "color-distinct": rule } }) {
  return interpolate(age, [rule.young_age, rule.old_age], [rule.young_margin, rule.old_margin]);
}

/** @type {(viewing: Viewing, colors: string[], mark: Mark) => (first: number, second: number) => Json} */
function pairGrader(viewing, colors, mark) {
  const steps = noticeableLab(viewing, mark);
  const visions = ["normal", "protan", "deutan", "tritan"];
  const labs = visions.map((vision) => colors.map((hex) => seenLab(viewing, parseColor(hex), vision)));
  const [floor, safe] = [viewing.values["color-distinct"].min_score, colorMargin(viewing)];
  return (first, second) => {
    const scores = labs.map((lab) => Math.hypot(...steps.map((step, i) => (lab[first][i] - lab[second][i]) / step)));
    const tritan = scores.pop();
    const score = Math.min(...scores);
    const vision = visions[scores.indexOf(score)];
    if (score < floor) return { grade: "error", score, required: floor, vision };
    if (tritan < floor) return { grade: "warning", score: tritan, required: floor, vision: "tritan" };
    return { grade: score < safe ? "warning" : "pass", score, required: safe, vision };
  };
}

/** @type {(viewing: Viewing) => string[]} */
function seriesCandidates(viewing) {
  if (!viewing.display.gray_only) return viewing.bundle.tables.series_colors[viewing.darkInk ? "light" : "dark"];
  const rule = viewing.values["color-distinct"];
  const [span, stride] = [100 - Math.round(100 * rule.faintest_gray_alpha), Math.round(100 * rule.gray_alpha_step)];
  return Array.from({ length: Math.floor(span / stride) + 1 }, (_, step) =>
    toHex(viewing.blend((100 - step * stride) / 100)),
  );
}

/** @type {(viewing: Viewing, limits: Json) => Mark[]} */
function advisedMarks(viewing, { line, min_mark_css_px: bars, min_point_css_px: points = bars }) {
  const [lineDeg, pointDeg, barDeg] = [line.width_css_px, points.hue, bars.hue].map((px) => px / viewing.cssPxPerDeg);
  return [
    { kind: "line", sizeDeg: lineDeg },
    { kind: "point", sizeDeg: pointDeg },
    { kind: "bar", sizeDeg: barDeg, lengthDeg: barDeg * viewing.values["mark-size"].bar_aspect },
  ];
}

/** @type {(viewing: Viewing, marks: Mark[]) => Json} */
function seriesLimits(viewing, marks) {
  const shows = (rgb) =>
    !viewing.isAsFaintAsAGrid(luminance(rgb)) &&
    marks.every((mark) => viewing.markMultiple(mark, rgb) >= viewing.detail.margin);
  const colors = seriesCandidates(viewing).filter((hex) => shows(parseColor(hex)));
  const graders = marks.map((mark) => pairGrader(viewing, colors, mark));
  const kept = (indices, ...refused) => {
    const found = [];
    for (const i of indices) {
      if (!graders.some((pair) => found.some((j) => refused.includes(pair(j, i).grade)))) found.push(i);
    }
    return found;
  };
  const usable = kept(colors.keys(), "error").slice(0, viewing.bundle.tables.series_colors.light.length);
  const order = [...new Set([...kept(usable, "error", "warning"), ...usable])];
  const count = (pair) => {
    const close = order.findIndex((i, n) => order.slice(0, n).some((j) => pair(j, i).grade !== "pass"));
    return close < 0 ? order.length : close;
  };
  return {
    colors: order.length ? order.map((i) => colors[i]) : [toHex(viewing.blend(1))],
    by_color_alone: Object.fromEntries(marks.map(({ kind }, i) => [kind, count(graders[i])])),
    safe_difference: colorMargin(viewing),
  };
}

/** @typedef {{number: number, unit: string}} Length */

/** @type {(given: string | number, what: string, units: string[]) => Length} */
function parseLength(given, what, units) {
  const [, number, unit = "px"] =
    /^(-?\d*\.?\d+(?:e[+-]?\d+)?) ?([a-z]+|%)?$/.exec(`${given}`.trim().toLowerCase()) ?? [];
  if (number && units.includes(unit)) return { number: Number(number), unit };
  const fault = number ? `cannot be in ${unit}` : "is not one number with one unit";
  throw new RangeError(`the ${what} ${fault}; give it in ${units.slice(0, -1).join(", ")} or ${units.at(-1)}`);
}

/**
 * Given only a canvas or only a width, the chart is shown as large as it is drawn. A slide fills the display.
 * @type {(viewing: Viewing, setup: Setup) => {unit: string, drawn: number, cssPx: number} | null}
 */
function chartWidths({ bundle, display, mmPerCssPx }, { canvas = null, width = null }) {
  if (canvas === null && width === null) return null;
  if (!bundle.setup.width_range) throw new RangeError("a canvas or a width needs rules 1.1.0 or later");
  const [low, high] = bundle.setup.width_range;
  const inRange = (size, what, { number, unit }, sizeUnit) => {
    if (size >= low && size <= high) return size;
    throw new RangeError(
      `the ${what} is ${number}${unit}; it must be from ${low} to ${high.toLocaleString("en-US")} ${sizeUnit}`,
    );
  };
  const units = ["px", ...Object.keys(MM_PER_UNIT)];
  const isSlide = `${canvas}`.trim().toLowerCase() === "slide";
  const shown = width === null && !isSlide ? null : parseLength(width ?? "100%", "width", [...units, "%"]);
  const pxPerUnit = { px: 1, "%": display.width_px / display.device_pixel_ratio / 100 };
  const cssPx =
    shown &&
    inRange(
      shown.number * (pxPerUnit[shown.unit] ?? MM_PER_UNIT[shown.unit] / mmPerCssPx),
      "width",
      shown,
      "CSS px on this display",
    );
  let drawn = shown?.unit === "%" ? { number: cssPx, unit: "px" } : shown;
  if (canvas !== null) drawn = parseLength(isSlide ? `${bundle.setup.slide_width_pt}pt` : canvas, "canvas", units);
  if (drawn.unit === "px")
    return { unit: "px", drawn: inRange(drawn.number, "canvas", drawn, "px"), cssPx: cssPx ?? drawn.number };
  const mm = drawn.number * MM_PER_UNIT[drawn.unit];
  // Paper has true inches, and a browser's are 96 px.
  const ownCssPx = mm / (display.paper ? mmPerCssPx : MM_PER_UNIT.in / CSS_PX_PER_INCH);
  return { unit: "pt", drawn: inRange(mm / MM_PER_UNIT.pt, "canvas", drawn, "pt"), cssPx: cssPx ?? ownCssPx };
}

/** @type {(flags: Record<string, boolean>) => string[]} */
const raised = (flags) => Object.keys(flags).filter((key) => flags[key]);

/** @type {(viewing: Viewing, found: Json) => string[]} */
function unmetLimits(viewing, found) {
  const { text, line, grid, pattern, series, min_point_css_px: marks = found.min_mark_css_px } = found;
  const { display, detail, values } = viewing;
  const [ink, white, black] = [viewing.blend(1), viewing.light(1), viewing.light(0)];
  const smallest = { kind: "point", sizeDeg: Math.min(...Object.values(marks)) / viewing.cssPxPerDeg };
  const shortSide = Math.min(display.width_px, display.height_px) / display.device_pixel_ratio;
  return raised({
    text: text.screen_ratio < values["text-legible"].min_ratio,
    line: viewing.multiple(line.width_css_px, ink) < detail.margin,
    hairline: line.min_alpha === null,
    marks: viewing.markMultiple(smallest, ink) < detail.margin,
    series: !Object.values(series.by_color_alone).some(Boolean),
    grid: grid.threshold_multiple < detail.margin,
    pattern: pattern.safe_contrast > (white - black) / (white + black),
    screen: text.font_css_px * values["text-legible"].fewest_label_rows > shortSide,
  });
}

/**
 * The same document as `perceptdocs limits --format json`. Throws a RangeError for an impossible setup.
 * @type {(bundle: Json, setup?: Setup) => Json}
 */
export function limits(bundle, setup = {}) {
  const viewing = new Viewing(bundle, setup);
  const { age, frequencies, detail, isVersion10 } = viewing;
  const { unit, drawn, cssPx } = chartWidths(viewing, setup) ?? { unit: "px", drawn: 1, cssPx: 1 };
  const youngest = bundle.tables.contrast_sensitivity.ages[0];
  const finestCpd = (oldest) => sharedBand(bundle, logRows(bundle, oldest), 1)[1];
  const acuityFactor = finestCpd(youngest) / finestCpd(age);
  const [pattern, band] = patternLimits(viewing);
  const grid = gridLimits(viewing);
  const found = {
    schema_version: bundle.schema_version,
    rules_version: bundle.rules_version,
    viewing: {
      display: viewing.display.id,
      distance_cm: viewing.distance,
      age,
      device_px_per_deg: viewing.devicePxPerDeg,
      css_px_per_deg: viewing.cssPxPerDeg,
      device_pixel_ratio: viewing.display.device_pixel_ratio,
    },
    background: toHex(viewing.background),
    ink: toHex(viewing.blend(1)),
    ...markLimits(viewing, isVersion10 ? 1 : acuityFactor),
    pattern,
    line: lineLimits(viewing, grid.width_css_px),
    grid,
    text: textLimits(viewing, acuityFactor),
    extrapolated: raised({
      age: age < youngest || age > detail.oldest_tested_age,
      "dim-background": viewing.groundLight < detail.dim_background_cd_m2,
      pattern: band !== null && (band[0] < frequencies[0] || band[1] > frequencies.at(-1)),
      acuity: acuityFactor > 1,
    }),
  };
  if (isVersion10) return found;
  found.series = seriesLimits(viewing, advisedMarks(viewing, found));
  if (!viewing.isBefore12) {
    const rung = (size) => ({ font_css_px: size, ...labelReach(viewing, size) });
    found.reach = ladderSizes(bundle, found.text.font_css_px).map(rung);
  }
  return { ...found, unmet: unmetLimits(viewing, found), canvas: { unit, units_per_css_px: drawn / cssPx } };
}

/**
 * How wide the chart is shown, in CSS px. Null if the setup has neither a canvas nor a width. From rules 1.1.
 * @type {(bundle: Json, setup: Setup) => number | null}
 */
export function shownWidth(bundle, setup) {
  return chartWidths(new Viewing(bundle, setup), setup)?.cssPx ?? null;
}

/**
 * Who reads a label of this size, with `words` to follow "At 14 pt, ". From rules 1.2.
 * @type {(bundle: Json, setup: Setup, fontCssPx: number) => Reach & {words: string}}
 */
export function reach(bundle, setup, fontCssPx) {
  const viewing = new Viewing(bundle, setup);
  if (viewing.isBefore12) throw new RangeError("shares of readers need rules 1.2.0 or later");
  if (!(fontCssPx > 0)) throw new RangeError(`the size is ${fontCssPx}; it must be above 0`);
  const shares = labelReach(viewing, fontCssPx);
  return { ...shares, words: reachWords(bundle, shares, isRoom(viewing) ? "the back row" : "your readers") };
}

/** @type {(viewing: Viewing, colors: string[], mark: Mark) => Reach | null} Null if normal vision fails too. */
function colorReach(viewing, colors, mark) {
  const steps = noticeableLab(viewing, mark);
  const score = (vision) => {
    const [first, second] = colors.map((hex) => seenLab(viewing, parseColor(hex), vision));
    return Math.hypot(...steps.map((step, axis) => (first[axis] - second[axis]) / step));
  };
  const under = (needed) => ["normal", "protan", "deutan"].filter((vision) => score(vision) < needed);
  const [alike, close] = [under(viewing.values["color-distinct"].min_score), under(colorMargin(viewing))];
  if (!close.length || close.includes("normal")) return null;
  const left = (lost) => lost.reduce((share, vision) => share - viewing.bundle.tables.dichromacy_shares[vision], 1);
  return { makes_out: roundedShare(left(alike)), easily: roundedShare(left(close)) };
}

/**
 * Whether two colours stay apart on a kind of mark, whose size is a width or a diameter. From rules 1.1.
 * From rules 1.2 it has `reach`, which is null unless the pair fails only with red-green colour-blindness.
 * @type {(bundle: Json, setup: Setup, first: string, second: string, kind: Mark["kind"], sizeCssPx: number) =>
 *   {grade: "error" | "warning" | "pass", score: number, required: number, vision: string, reach?: ?Reach}}
 */
export function colorDifference(bundle, setup, first, second, kind, sizeCssPx) {
  const viewing = new Viewing(bundle, setup);
  if (viewing.isVersion10) throw new RangeError("colour differences need rules 1.1.0 or later");
  if (!["line", "point", "bar"].includes(kind)) throw new RangeError(`the mark ${kind} must be line, point or bar`);
  if (!(sizeCssPx > 0)) throw new RangeError(`the size is ${sizeCssPx}; it must be above 0`);
  const sizeDeg = sizeCssPx / viewing.cssPxPerDeg;
  const lengthDeg = sizeDeg * viewing.values["mark-size"].bar_aspect;
  const pair = [[first, second], { kind, sizeDeg, lengthDeg }];
  return { ...pairGrader(viewing, ...pair)(0, 1), ...(!viewing.isBefore12 && { reach: colorReach(viewing, ...pair) }) };
}

/**
 * How many times above the detection threshold a line is, on the setup's background.
 * @type {(bundle: Json, setup: Setup, color: string, widthCssPx: number) => number}
 */
export function lineVisibility(bundle, setup, color, widthCssPx) {
  return new Viewing(bundle, setup).multiple(widthCssPx, parseColor(color));
}

/** For this site's own tools. It is no part of the interface, and may change in any release. */
export const _private = {
  FLARE,
  Viewing,
  advisedMarks,
  chartWidths,
  isRoom,
  labelReach,
  labOfLinear,
  ladderSizes,
  logRows,
  luminance,
  mapValues,
  noticeableLab,
  pairGrader,
  parseColor,
  seenLab,
  seenLabOfLinear,
  seriesCandidates,
  shareWords,
  toHex,
  wcagRatio,
  worstSensitivity,
};
