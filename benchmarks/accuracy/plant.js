/** Makes one edit to a labelled SVG, in the browser. planting.py runs this file, and cases.py names the edits. */

const SMALLEST_PX = { width: 250, height: 160 }; // a smaller chart is a thumbnail, which has faults of its own
const FEWEST_LABELS = 4;
const FEWEST_GRIDLINES = 3;
const TINY_FONT_PX = 5.5;
const SAFE_COLORS = ["#0072b2", "#e69f00", "#000000", "#cc79a7", "#56b4e9", "#d55e00"]; // Okabe and Ito's
const TWIN_COLORS = ["#ff7f0e", "#2ca02c", "#0072b2", "#000000", "#cc79a7", "#56b4e9"]; // red-blind, the first two match
const NEARLY_WHITE = "rgb(254, 254, 254)";
const PAINTED = "path,line,rect,circle,ellipse,polygon,polyline,use,text";

/** @type {(node: Element) => CSSStyleDeclaration} */
const styleOf = (node) => getComputedStyle(node);

/** @type {(node: Element, styles: Record<string, string | number>) => void} */
function restyle(node, styles) {
  for (const [name, value] of Object.entries(styles)) node.style.setProperty(name, value, "important");
}

/** @type {(node: Element, px: number) => string} The length, in a node's own units, that shows as so many px. */
function shownAs(node, px) {
  const { a, b, c, d } = node.getScreenCTM();
  return `${px / Math.sqrt(Math.abs(a * d - b * c))}px`;
}

class Chart {
  /** @param {SVGSVGElement} svg @param {Record<string, string[]>} ids the nodes that have each label */
  constructor(svg, ids) {
    Object.assign(this, { svg, ids, frame: svg.getBoundingClientRect(), byId: {} });
    const counts = {};
    for (const node of svg.querySelectorAll("*")) {
      counts[node.nodeName] ??= 0;
      this.byId[node.nodeName + counts[node.nodeName]++] = node;
    }
  }

  /** @type {(label: string) => Element[]} */
  labeled(label) {
    return this.ids[label].map((id) => this.byId[id]).filter((node) => node?.getScreenCTM);
  }

  /** @type {(label: string) => Element[]} The nodes with a label that are visible, and wholly inside the chart. */
  shown(label) {
    const { left, top, right, bottom } = this.frame;
    return this.labeled(label).filter((node) => {
      const box = node.getBoundingClientRect();
      const isInside = box.left >= left - 1 && box.right <= right + 1 && box.top >= top - 1 && box.bottom <= bottom + 1;
      const isVisible = node.checkVisibility({ opacityProperty: true, visibilityProperty: true });
      return isVisible && isInside && box.width + box.height > 0;
    });
  }

  /** @type {(node: Element) => void} */
  makeOpaque(node) {
    for (let up = node; up !== this.svg; up = up.parentNode) if (styleOf(up).opacity < 1) restyle(up, { opacity: 1 });
  }
}

/** @type {(chart: Chart, stylesFor: (label: Element) => Record<string, string>) => boolean} */
function editLabels(chart, stylesFor) {
  const labels = chart.shown("axis_labels").filter((node) => node.nodeName === "text" && node.textContent.trim());
  if (labels.length < FEWEST_LABELS) return false;
  for (const label of labels) {
    for (const node of [label, ...label.querySelectorAll("*")]) restyle(node, { ...stylesFor(label), stroke: "none" });
  }
  return true;
}

/** @type {(chart: Chart, stroke: string, widthPx: number) => boolean} */
function editGrid(chart, stroke, widthPx) {
  const lines = chart.shown("grid");
  const isStroked = (node) => /line|path|circle|polygon/.test(node.nodeName) && styleOf(node).stroke !== "none";
  if (lines.length < FEWEST_GRIDLINES || !lines.every(isStroked)) return false;
  for (const node of chart.labeled("grid")) {
    chart.makeOpaque(node);
    restyle(node, { stroke, "stroke-opacity": 1, "stroke-dasharray": "none", "vector-effect": "none" });
    restyle(node, { "stroke-width": shownAs(node, widthPx) });
  }
  return true;
}

/** @type {(node: Element) => string} The colour that tells a mark's series: its fill, or else its stroke. */
function seriesColor(node) {
  const { fill, fillOpacity, stroke } = styleOf(node);
  const isHollow = node.nodeName === "line" || /^none|, 0\)$|255, 255, 255/.test(fill) || Number(fillOpacity) === 0;
  return isHollow ? stroke : fill;
}

/** @type {(chart: Chart, colors: string[]) => boolean} Recolours the series, if the legend has a key for each. */
function editSeries(chart, colors) {
  const [marks, keys] = [chart.shown("marks"), chart.shown("legend_marks")];
  const used = new Set(marks.map(seriesColor));
  const series = [...new Set(keys.map(seriesColor))].filter((color) => color.startsWith("rgb") && used.has(color));
  if (series.length < 2 || series.length > SAFE_COLORS.length || used.size > series.length) return false;
  // Every colour is read before any is set, because nodes inherit them.
  const changes = [...chart.svg.querySelectorAll(PAINTED)].flatMap((node) =>
    ["fill", "stroke"].map((part) => [node, part, series.indexOf(styleOf(node)[part])]),
  );
  for (const [node, part, index] of changes) if (index >= 0) restyle(node, { [part]: colors[index] });
  for (const node of [...marks, ...keys]) {
    chart.makeOpaque(node);
    if (styleOf(node).fillOpacity > 0) restyle(node, { "fill-opacity": 1 });
    if (styleOf(node).fill === NEARLY_WHITE) restyle(node, { stroke: "none" });
  }
  return true;
}

/** @type {Record<string, (chart: Chart) => boolean>} Each edit says whether the chart could carry it. */
const EDITS = {
  "tiny-labels": (chart) => editLabels(chart, (label) => ({ "font-size": shownAs(label, TINY_FONT_PX), fill: "#000" })),
  "pale-labels": (chart) => editLabels(chart, () => ({ fill: "#d4d4d4" })),
  "heavy-grid": (chart) => editGrid(chart, "#000", 2),
  "good-grid": (chart) => editGrid(chart, "#c4c4c4", 1),
  "twin-colors": (chart) => editSeries(chart, TWIN_COLORS),
  "faint-series": (chart) => editSeries(chart, [NEARLY_WHITE, ...SAFE_COLORS]),
  "good-colors": (chart) => editSeries(chart, SAFE_COLORS),
};

/**
 * Leaves the edited chart on the page, and returns its size and markup. Null if the chart cannot carry the edit.
 * @type {(source: string, ids: Record<string, string[]>, edit: string) => object | null}
 */
// biome-ignore lint/correctness/noUnusedVariables: planting.py calls it
function plant(source, ids, edit) {
  document.body.innerHTML = source;
  const svg = document.querySelector("svg");
  if (!svg) return null;
  svg.style.display = "block";
  const { width, height } = svg.getBoundingClientRect();
  if (width < SMALLEST_PX.width || height < SMALLEST_PX.height || width > innerWidth || height > innerHeight) {
    return null;
  }
  svg.setAttribute("width", width);
  svg.setAttribute("height", height);
  return EDITS[edit](new Chart(svg, ids)) ? { width, height, svg: new XMLSerializer().serializeToString(svg) } : null;
}
