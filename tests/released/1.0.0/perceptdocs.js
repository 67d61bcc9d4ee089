/**
 * perceptdocs.js (MIT licence): the limits for any display, computed from rules.json.
 * It has no dependencies and no thresholds of its own. Its constants define sRGB, WCAG's ratio and units.
 */

/** @typedef {Record<string, any>} Json */
/** @typedef {number[]} Rgb encoded sRGB, from 0 to 1 */
/**
 * @typedef {object} Setup
 * @property {string | Json} [display] an id, or display columns; the default display fills in the light levels
 * @property {number} [distance_cm] the display's own, if left out
 * @property {number} [age] the oldest reader
 * @property {string} [background] as #rgb or #rrggbb
 */

const FLARE = 0.05;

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

/** @type {(rgb: Rgb) => number} */
function luminance(rgb) {
  const [red, green, blue] = rgb.map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** @type {(record: Json, change: (item: any) => any) => Json} */
const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, item]) => [key, change(item)]));

/** @type {(bundle: Json, age: number) => number[][]} Log sensitivity by frequency, for each age that can be worst. */
function logRows(bundle, age) {
  const { ages, frequencies_cpd: frequencies, sensitivity } = bundle.tables.contrast_sensitivity;
  return [...ages.filter((row) => row < age), age].map((at) =>
    frequencies.map((_, column) =>
      interpolate(
        at,
        ages,
        sensitivity.map((row) => Math.log(row[column])),
      ),
    ),
  );
}

/**
 * The lowest contrast sensitivity among readers up to an age.
 * @type {(bundle: Json, age: number, frequencyCpd: number) => number}
 */
export function sensitivity(bundle, age, frequencyCpd) {
  const tested = bundle.tables.contrast_sensitivity.frequencies_cpd;
  return Math.exp(Math.min(...logRows(bundle, age).map((row) => logSensitivity(row, tested, frequencyCpd))));
}

/** @type {(row: number[], tested: number[], frequency: number) => number} */
function logSensitivity(row, tested, frequency) {
  const coarse = ((row[1] - row[0]) / Math.log(tested[1] / tested[0])) * Math.min(Math.log(frequency / tested[0]), 0);
  const fine = ((row.at(-1) - row.at(-2)) / (tested.at(-1) - tested.at(-2))) * Math.max(frequency - tested.at(-1), 0);
  return interpolate(Math.log(frequency), tested.map(Math.log), row) + coarse + fine;
}

/** @type {(bundle: Json, age: number, contrast: number) => number[] | null} What all ages up to `age` see. */
function sharedBand(bundle, age, contrast) {
  const tested = bundle.tables.contrast_sensitivity.frequencies_cpd;
  const knots = [tested[0] / 2, ...tested, tested.at(-1) * 2];
  let [low, high] = [0, Infinity];
  for (const row of logRows(bundle, age)) {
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
  constructor(bundle, { display = bundle.setup.default_display, distance_cm, age, background = "#ffffff" }) {
    const preset = (id) => bundle.displays.find((row) => row.id === id);
    if (typeof display === "string" && !preset(display)) throw new RangeError(`unknown display ${display}`);
    const own = typeof display === "string" ? preset(display) : { id: "custom", ...display };
    this.bundle = bundle;
    this.display = { ...preset(bundle.setup.default_display), ...own };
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
    this.background = parseColor(background);
    this.darkInk = (luminance(this.background) + FLARE) ** 2 >= FLARE * (1 + FLARE);
    this.groundLight = this.light(luminance(this.background));
    this.frequencies = bundle.tables.contrast_sensitivity.frequencies_cpd;
    this.sensitivities = this.frequencies.map((frequency) => sensitivity(bundle, this.age, frequency));
  }

  /** @type {(rule: string) => Record<string, number>} */
  parameters(rule) {
    return mapValues(this.bundle.rules.find(({ id }) => id === rule).parameters, ({ value }) => value);
  }

  /** @type {(linear: number) => number} In cd/m². */
  light(linear) {
    const { peak_cd_m2: peak, black_cd_m2: black, reflectance, ambient_lux: lux } = this.display;
    return (peak - black) * linear + black + (reflectance * lux) / Math.PI;
  }

  /** @type {(alpha: number) => Rgb} The ink over the background. */
  blend(alpha) {
    return this.background.map((part) => (this.darkInk ? 0 : alpha) + part * (1 - alpha));
  }

  /** @type {(widthCssPx: number) => number[][]} Each band's gain and its share in the local mean. */
  responses(widthCssPx) {
    const { width_cycles: widths, peak, local_mean: mean } = this.bundle.tables.line_response;
    return this.frequencies.map((frequency, band) => {
      const cycles = (widthCssPx / this.cssPxPerDeg) * frequency;
      return [interpolate(cycles, widths, peak) * this.sensitivities[band], interpolate(cycles, widths, mean)];
    });
  }

  /** @type {(widthCssPx: number, rgb: Rgb) => number} */
  multiple(widthCssPx, rgb) {
    const step = this.light(luminance(rgb)) - this.groundLight;
    const each = ([gain, mean]) => (Math.abs(step) * gain) / Math.max(this.groundLight + step * mean, 1e-9);
    return Math.max(...this.responses(widthCssPx).map(each));
  }

  /** @type {(multiple: number, rgb: Rgb) => number | null} In CSS px. */
  narrowest(multiple, rgb) {
    const { width_cycles: widths, peak, local_mean: mean } = this.bundle.tables.line_response;
    const step = this.light(luminance(rgb)) - this.groundLight;
    const found = this.frequencies.flatMap((frequency, band) => {
      const surplus = peak.map(
        (gain, i) => Math.abs(step) * gain * this.sensitivities[band] - multiple * (this.groundLight + step * mean[i]),
      );
      const i = surplus.findIndex((amount, row) => row > 0 && amount > 0);
      return i < 0 ? [] : [interpolate(0, surplus.slice(i - 1, i + 1), widths.slice(i - 1, i + 1)) / frequency];
    });
    return found.length ? Math.min(...found) * this.cssPxPerDeg : null;
  }

  /** @type {(target: number) => number | null} */
  alphaForLuminance(target) {
    if (!(target >= 0 && target <= 1)) return null;
    const start = luminance(this.background);
    let [low, high] = [0, 1];
    for (let step = 0; step < 36; step++) {
      const middle = (low + high) / 2;
      if (Math.abs(luminance(this.blend(middle)) - start) < Math.abs(target - start)) low = middle;
      else high = middle;
    }
    return high;
  }

  /** @type {(factor: number) => number | null} The alpha that scales the background's light by a factor. */
  alphaForLight(factor) {
    return this.alphaForLuminance((this.groundLight * factor - this.light(0)) / (this.light(1) - this.light(0)));
  }

  /** @type {(multiple: number, widthCssPx: number) => number | null} */
  alphaForMultiple(multiple, widthCssPx) {
    const sign = this.darkInk ? -1 : 1;
    const best = Math.max(1e-9, ...this.responses(widthCssPx).map(([gain, mean]) => gain - sign * multiple * mean));
    return this.alphaForLight(1 + (sign * multiple) / best);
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

/** @type {(alpha: number) => number} Rounded up far enough to survive eight-bit colour. */
const wholePercent = (alpha) => Math.min(1, Math.ceil((alpha + 1 / 255) * 100) / 100);

/** @type {(first: number, second: number) => number} */
const ratio = (first, second) => Math.max(first, second) / Math.max(Math.min(first, second), 1e-3);

/** @type {(viewing: Viewing) => Json} */
function gridLimits(viewing) {
  const rule = viewing.parameters("grid-strength");
  const width = Math.max(1, Math.round((rule.line_width_arcmin / 60) * viewing.cssPxPerDeg));
  const needed = viewing.alphaForMultiple(viewing.parameters("detail-visible").margin, width);
  const alpha = Math.min(Math.max(rule.safe_alpha, wholePercent(needed ?? 1)), rule.fence_alpha);
  const color = toHex(viewing.blend(alpha));
  return {
    color,
    alpha,
    width_css_px: width,
    threshold_multiple: viewing.multiple(width, parseColor(color)),
    wcag_ratio: ratio(luminance(parseColor(color)) + FLARE, luminance(viewing.background) + FLARE),
  };
}

/** @type {(viewing: Viewing, thin: number) => Json} */
function lineLimits(viewing, thin) {
  const rule = viewing.parameters("detail-visible");
  const midTone = viewing.blend(viewing.alphaForWcag(viewing.parameters("grid-strength").wcag_graphics_ratio));
  const narrowest = viewing.narrowest(rule.margin, midTone);
  return {
    thin_css_px: thin,
    vanishing_alpha: viewing.alphaForMultiple(1, thin),
    min_alpha: viewing.alphaForMultiple(rule.margin, thin),
    min_width_css_px: narrowest,
    width_css_px: Math.max(thin * rule.line_to_grid_width, Math.ceil(narrowest ?? 0)),
  };
}

/** @type {(viewing: Viewing, band: number[] | null) => Json} */
function patternLimits(viewing, band) {
  const { coarsest_pattern_cpd: low, finest_pattern_cpd: high, margin } = viewing.parameters("detail-visible");
  const between = [low, high, ...viewing.frequencies.filter((frequency) => frequency > low && frequency < high)];
  const threshold = 1 / Math.min(...between.map((frequency) => sensitivity(viewing.bundle, viewing.age, frequency)));
  return {
    min_contrast: threshold,
    safe_contrast: threshold * margin,
    finest_period_css_px: band && Math.max(viewing.cssPxPerDeg / band[1], 2 / viewing.display.device_pixel_ratio),
    coarsest_period_css_px: band && viewing.cssPxPerDeg / band[0],
  };
}

/** @type {(viewing: Viewing, acuityFactor: number) => Json} */
function textLimits(viewing, acuityFactor) {
  const rule = viewing.parameters("text-legible");
  const pxPerDeg = viewing.cssPxPerDeg * acuityFactor;
  const smallest = ((rule.letter_acuity_arcmin / 60) * pxPerDeg) / rule.cap_height_em;
  const drawable = rule.min_cap_device_px / rule.cap_height_em / viewing.display.device_pixel_ratio;
  const label = Math.max(smallest * rule.size_margin, drawable);
  const onScreen = viewing.alphaForLight(viewing.towardInk(rule.min_ratio)) ?? 1;
  const faintest = toHex(viewing.blend(wholePercent(Math.max(viewing.alphaForWcag(rule.wcag_text_ratio), onScreen))));
  return {
    min_font_css_px: smallest,
    font_css_px: label,
    comfortable_font_css_px: Math.max((rule.fluent_x_height_deg * pxPerDeg) / rule.x_height_em, label),
    faintest_color: faintest,
    screen_ratio: ratio(viewing.light(luminance(parseColor(faintest))), viewing.groundLight),
  };
}

/** @type {(viewing: Viewing) => Json} */
function markLimits(viewing) {
  const { width_px: width, height_px: height, device_pixel_ratio: pixelRatio } = viewing.display;
  const onScreen = (limit) => limit && Math.max(limit.device_px, limit.size_deg * viewing.devicePxPerDeg);
  const [floors, strict] = ["floor", "strict"].map((key) =>
    mapValues(viewing.bundle.tables.mark_limits[key], onScreen),
  );
  const range = viewing.parameters("rotated-line-cell").max_angle_deg;
  const levels = Math.floor(range / viewing.parameters("orientation-levels").min_separation_deg) + 1;
  const cell = Math.max(Math.ceil(floors.orientation), Math.ceil((levels + 1) / 2));
  return {
    min_mark_css_px: mapValues(floors, (px) => px / pixelRatio),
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

/**
 * The same document as `perceptdocs limits --format json`. Throws a RangeError for an impossible setup.
 * @type {(bundle: Json, setup?: Setup) => Json}
 */
export function limits(bundle, setup = {}) {
  const viewing = new Viewing(bundle, setup);
  const { age, frequencies } = viewing;
  const detail = viewing.parameters("detail-visible");
  const youngest = bundle.tables.contrast_sensitivity.ages[0];
  const acuityFactor = sharedBand(bundle, youngest, 1)[1] / sharedBand(bundle, age, 1)[1];
  const band = sharedBand(bundle, age, detail.faint_contrast);
  const grid = gridLimits(viewing);
  const beyond = {
    age: age < youngest || age > detail.oldest_tested_age,
    "dim-background": viewing.groundLight < detail.dim_background_cd_m2,
    pattern: band !== null && (band[0] < frequencies[0] || band[1] > frequencies.at(-1)),
    acuity: acuityFactor > 1,
  };
  return {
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
    ink: viewing.darkInk ? "#000000" : "#ffffff",
    ...markLimits(viewing),
    pattern: patternLimits(viewing, band),
    line: lineLimits(viewing, grid.width_css_px),
    grid,
    text: textLimits(viewing, acuityFactor),
    extrapolated: Object.keys(beyond).filter((key) => beyond[key]),
  };
}

/**
 * How many times above the detection threshold a line is, on the setup's background.
 * @type {(bundle: Json, setup: Setup, color: string, widthCssPx: number) => number}
 */
export function lineVisibility(bundle, setup, color, widthCssPx) {
  return new Viewing(bundle, setup).multiple(widthCssPx, parseColor(color));
}
