/** Finds the labels of an SVG, with the size and the colours that the browser gives them. */

/**
 * @typedef {object} Label
 * @property {string} text
 * @property {number[]} box left, top, width and height, as shares of the picture
 * @property {number} size its font size, as a share of the picture's width
 * @property {boolean} isBold
 * @property {number[]} ink red, green and blue, from 0 to 255
 * @property {number[]} ground
 */

const SVG = "http://www.w3.org/2000/svg";
const ACTIVE = "script, foreignObject, animate, animateMotion, animateTransform, set";
const NOT_DRAWN = "defs, symbol, clipPath, mask, pattern, marker, title, desc";
const OUTSIDE_CSS = /@import[^;]*;?|url\(\s*(?!["']?\s*(#|data:))[^)]*\)/gi;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:";
const MATPLOTLIB_EM = 100;
const MOST_LABELS = 3000;

/** @type {(source: string) => Element} The SVG without anything that would run, or that names another file. */
function inert(source) {
  const root = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  for (const node of [root, ...root.querySelectorAll("*")]) {
    if (node.namespaceURI !== SVG || node.matches(ACTIVE)) node.remove();
    if (node.localName === "style") node.textContent = node.textContent.replace(OUTSIDE_CSS, "");
    for (const attribute of [...node.attributes]) {
      const isOutside = attribute.localName === "href" && !/^\s*(#|data:)/.test(attribute.value);
      if (isOutside || attribute.name.startsWith("on")) node.removeAttributeNode(attribute);
      else if (attribute.value.includes("url(")) attribute.value = attribute.value.replace(OUTSIDE_CSS, "");
    }
  }
  return root;
}

/** @type {(width: number, height: number) => Promise<HTMLIFrameElement>} A frame that can run and fetch nothing. */
async function sealedFrame(width, height) {
  const frame = document.createElement("iframe");
  frame.sandbox = "allow-same-origin";
  frame.srcdoc = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}"><body style="margin:0">`;
  frame.style = `position:fixed;top:0;left:0;width:${width}px;height:${height}px;border:0;visibility:hidden;color-scheme:light`;
  await new Promise((onload) => document.body.append(Object.assign(frame, { onload })));
  return frame;
}

/** @type {(root: Element) => {node: Element, painted: Element, text: string, em?: number}[]} */
function runsOf(root) {
  const own = (node) => [...node.childNodes].filter((child) => child.nodeType === Node.TEXT_NODE);
  const typed = [...root.querySelectorAll("text, tspan, textPath, text a")].map((node) => {
    const text = own(node)
      .map(({ data }) => data)
      .join("")
      .trim();
    return { node, painted: node, text };
  });
  // matplotlib draws each letter as an outline, and leaves the words in a comment.
  const outlined = [...root.querySelectorAll('g[id^="text_"] g[transform*="scale"]:has(> use)')].map((node) => {
    const comment = [...node.closest('[id^="text_"]').childNodes].find((child) => child.nodeType === Node.COMMENT_NODE);
    return { node, painted: node.querySelector("use"), text: comment?.data.trim() || "a label", em: MATPLOTLIB_EM };
  });
  const isDrawn = (node) => !node.closest(NOT_DRAWN) && node.checkVisibility({ visibilityProperty: true });
  return [...typed, ...outlined].filter(({ node, text }) => text && isDrawn(node));
}

/** @type {(root: Element, size: number[], page: string) => Promise<CanvasRenderingContext2D>} Drawn as an image. */
async function rendered(root, size, page) {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(root)], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const context = new OffscreenCanvas(...size).getContext("2d", { willReadFrequently: true });
  Object.assign(context, { fillStyle: page }).fillRect(0, 0, ...size);
  context.drawImage(image, 0, 0, ...size);
  return context;
}

/** @type {(pixels: Uint8ClampedArray) => number[]} */
function commonest(pixels) {
  const counts = new Map();
  for (const code of new Uint32Array(pixels.buffer)) counts.set(code, (counts.get(code) ?? 0) + 1);
  const [code] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
  return [...new Uint8Array(Uint32Array.of(code).buffer).slice(0, 3)];
}

/** @type {(paint: string, opacity: number, ground: number[]) => number[] | null} Null for a gradient or none. */
function over(paint, opacity, ground) {
  if (/^(none|url|context)/.test(paint)) return null;
  const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  Object.assign(context, { fillStyle: `rgb(${ground})` }).fillRect(0, 0, 1, 1);
  Object.assign(context, { fillStyle: paint, globalAlpha: opacity }).fillRect(0, 0, 1, 1);
  return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
}

/** @type {(root: Element, haloPx: number) => object[]} Each run of text, with its place and its style. */
function measured(root, haloPx) {
  const styleOf = (node) => root.ownerDocument.defaultView.getComputedStyle(node);
  const opacity = (node) => Number(styleOf(node).opacity) * (node === root ? 1 : opacity(node.parentElement));
  return runsOf(root).map(({ node, painted, text, em }) => {
    const { a, b, c, d } = (node.closest("text") ?? node).getScreenCTM();
    const zoom = Math.abs(a * d - b * c) / Math.hypot(a, b);
    const { fill, fillOpacity, fontSize, fontWeight, stroke, strokeOpacity, strokeWidth, paintOrder } =
      styleOf(painted);
    const [alpha, isWide] = [opacity(painted), parseFloat(strokeWidth) * zoom >= haloPx];
    const isBlot = isWide && stroke === fill;
    const hasHalo = isBlot || (isWide && paintOrder.startsWith("stroke"));
    const paints = {
      fill: [fill, alpha * fillOpacity],
      halo: [hasHalo ? stroke : "none", alpha * strokeOpacity],
      isBlot,
    };
    const font = { size: (em ?? parseFloat(fontSize)) * zoom, isBold: fontWeight >= 600 };
    return { node, text, box: node.getBoundingClientRect(), ...font, ...paints };
  });
}

/** @type {(runs: object[]) => object[]} Many tools draw a halo or a shadow as a copy of the label, beneath it. */
function withoutCopies(runs) {
  const isNear = (a, b) => ["left", "top"].every((edge) => Math.abs(a.box[edge] - b.box[edge]) < 0.3 * a.size);
  return runs.flatMap((run) => {
    const copies = runs.filter((other) => other.text === run.text && isNear(run, other));
    if (run !== (copies.findLast(({ isBlot }) => !isBlot) ?? copies.at(-1))) return [];
    const halo = copies.find(({ isBlot }) => isBlot)?.halo ?? run.halo;
    return [{ ...run, halo: run.isBlot ? ["none"] : halo }];
  });
}

/**
 * `size` is that of the renderings from which the colour behind each label is read.
 * @type {(picture: import("./picture-file.js").Picture, size: number[], page: string, haloPx: number) =>
 *   Promise<{labels: Label[], unread: number}>}
 */
export async function svgLabels({ image, source }, size, page, haloPx) {
  const [parsed, frame] = [inert(source), await sealedFrame(...size)];
  try {
    const root = frame.contentDocument.body.appendChild(parsed);
    if (!root.hasAttribute("viewBox")) root.setAttribute("viewBox", `0 0 ${image.naturalWidth} ${image.naturalHeight}`);
    root.style.cssText += `;display:block;margin:0;max-width:none;width:${size[0]}px;height:${size[1]}px`;
    for (const [i, side] of ["width", "height"].entries()) root.setAttribute(side, size[i]);
    const all = measured(root, haloPx).filter(
      ({ box, fill: [paint, alpha] }) => box.width && box.height && paint !== "none" && alpha,
    );
    const runs = all.slice(0, MOST_LABELS);
    const whole = await rendered(root, size, page);
    for (const { node } of runs) node.style.setProperty("visibility", "hidden", "important");
    const bare = await rendered(root, size, page);
    const labels = withoutCopies(runs).flatMap(({ text, box, size: px, isBold, fill, halo }) => {
      const [left, top] = [Math.max(0, box.left), Math.max(0, box.top)];
      const place = [left, top, Math.min(size[0], box.right) - left, Math.min(size[1], box.bottom) - top];
      if (place[2] <= 0 || place[3] <= 0) return [];
      const [drawn, behind] = [whole, bare].map(
        (view) => view.getImageData(...place.map((n, i) => (i < 2 ? n : Math.ceil(n)))).data,
      );
      const backdrop = commonest(behind);
      const ground = over(...halo, backdrop) ?? backdrop;
      const ink = over(...fill, ground);
      // A label that leaves no trace is covered or clipped, unless it has just the colour behind it.
      if (`${ink}` !== `${ground}` && drawn.every((code, i) => code === behind[i])) return [];
      return [{ text, box: place.map((n, i) => n / size[i % 2]), size: px / size[0], isBold, ink, ground }];
    });
    const read = labels.filter(({ ink }) => ink);
    return { labels: read, unread: all.length - runs.length + labels.length - read.length };
  } finally {
    frame.remove();
  }
}
