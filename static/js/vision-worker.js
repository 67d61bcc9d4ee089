/** Runs the simulations off the page's thread, and sends each view as it is ready. */

import { DICHROMACIES } from "./color-vision.js";
import { preview, simulate } from "./vision.js";

const MARKER = [214, 0, 120];

addEventListener("message", ({ data: { bundle, image, pxPerDeg, age, display, onlySeen } }) => {
  const send = (view, result, extra) => postMessage({ view, image: result, ...extra }, [result.data.buffer]);
  if (onlySeen) return send("seen", preview(bundle, image, pxPerDeg, age, display).seen);
  for (const view of [...Object.keys(DICHROMACIES), "monochromacy"]) send(view, simulate(bundle, image, view));
  const { seen, lost, lostShare } = preview(bundle, image, pxPerDeg, age, display);
  const marked = new ImageData(seen.data.slice(), seen.width);
  for (let i = lost.indexOf(1); i >= 0; i = lost.indexOf(1, i + 1)) marked.data.set(MARKER, 4 * i);
  send("seen", seen);
  send("lost", marked, { lostShare });
});
