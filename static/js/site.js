/** Starts what follows the setup, on every page. */

import { startCharts } from "./charts.js";
import { updatePage } from "./live.js";
import { startSetup } from "./setup.js";
import { jobOf } from "./setup-query.js";

const updateCharts = startCharts();
const yourNumbers = document.querySelector(".sections a");

try {
  const bundle = await (await fetch(new URL("./rules.json", import.meta.url))).json();
  // A page names the tool that it needs; each exports `start(element)`, which returns its updater.
  const tools = await Promise.all(
    [...document.querySelectorAll("[data-tool]")].map(async (element) =>
      (await import(`./${element.dataset.tool}.js`)).start(element, bundle),
    ),
  );
  startSetup(bundle, (state) => {
    // Unless it is a job's, the page was built with the default setup's numbers.
    if (!state.isDefault || document.querySelector("[data-job]") || "ready" in document.documentElement.dataset)
      updatePage(state);
    yourNumbers.href = new URL(`../for/${jobOf(bundle, state.setup)}/`, import.meta.url);
    updateCharts(state);
    for (const update of tools) update(state);
    document.documentElement.dataset.ready = "";
  });
} catch (error) {
  document.getElementById("setup-note").textContent =
    "The rules could not be loaded, so this page shows the default setup.";
  throw error;
}
