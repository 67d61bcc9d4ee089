/** Searches off the page's thread. */

import { review } from "./review.js";
import { PaletteScorer } from "./scorer.js";

addEventListener("message", ({ data: { bundle, setup, mark, given } }) =>
  postMessage(review(new PaletteScorer(bundle, setup, mark), given, true)),
);
