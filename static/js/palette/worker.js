/** Searches off the page's thread. */

import { review } from "./review.js";
import { Trial } from "./trial.js";

addEventListener("message", ({ data: { bundle, setup, mark, given } }) =>
  postMessage(review(new Trial(bundle, setup, mark), given, true)),
);
