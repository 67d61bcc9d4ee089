/** A PowerPoint deck, from the pattern that perceptdocs/site/deck_pattern.py makes. */

import { round } from "./design.js";
import { crc32, zip } from "./zip.js";

const EMU_PER_POINT = 12700;
const [LARGEST_MARKER_PT, LARGEST_TEXT_PT, WIDEST_LINE_PT] = [72, 4000, 1584];

/** @type {(design: import("./design.js").Design, pattern: import("../perceptdocs.js").Json) => Blob} The design must be a slide's. */
export function powerpoint(design, { decks, parts, tallest_title_pt: tallest, blank_seal: blank }) {
  const { pt } = design;
  const text = (size) => 100 * Math.min(LARGEST_TEXT_PT, Math.ceil(size));
  const stroke = (width) => Math.round(EMU_PER_POINT * Math.min(WIDEST_LINE_PT, width));
  const sizes = {
    label: text(pt["label-size"]),
    sentence: text(pt["sentence-size"]),
    bullet: text(round(design.style.slide_bullet_ratio * pt["sentence-size"])),
    title: text(round(design.style.slide_title_ratio * pt["sentence-size"])),
    line: stroke(pt["line-width"]),
    grid: stroke(pt["grid-width"]),
    mark: Math.min(LARGEST_MARKER_PT, Math.ceil(pt["mark-size"])),
  };
  const paints = { ...design.colors, ...Object.fromEntries(design.cycle.map((hex, i) => [`series${i}`, hex])) };
  const filled = (xml) =>
    (design.hasGrid ? xml : xml.replace(/<c:majorGridlines>.*?<\/c:majorGridlines>/gs, ""))
      .replace(/\{\{(\w+) (\d+)\}\}/g, (_, name, least) => Math.max(sizes[name], least))
      .replace(/\{\{(\w+)-color\}\}/g, (_, name) => paints[name].slice(1).toUpperCase())
      .replace("{{about}}", () => design.about.slice(0, 255));
  const plain = design.isGray ? 1 : Math.min(3, design.plainSeries);
  const own = decks[`${sizes.title <= 100 * tallest ? "titled" : "untitled"}-${plain}`].map((number) => parts[number]);
  const bytes = (name, content) =>
    name.endsWith(".xlsx")
      ? Uint8Array.from(atob(content), (char) => char.charCodeAt(0))
      : new TextEncoder().encode(filled(content));
  const unsealed = own.map(([name, content]) => bytes(name, content));
  const checksum = unsealed.reduce((before, content) => crc32(content, before), 0) >>> 0;
  const seal = blank.replace(/0+$/, checksum.toString(16).padStart(8, "0"));
  return zip(
    own.map(([name, content], i) => [
      name,
      content.includes(blank) ? bytes(name, content.replace(blank, seal)) : unsealed[i],
    ]),
  );
}
