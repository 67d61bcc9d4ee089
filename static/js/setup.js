/** The setup control: the screen and readers being designed for, kept in the address and in storage. */

import { show } from "./format.js";
import { limits } from "./perceptdocs.js";
import { recall, remember } from "./storage.js";

/** @typedef {import("./perceptdocs.js").Json} Json */
/**
 * @typedef {object} State
 * @property {Json} bundle
 * @property {import("./perceptdocs.js").Setup} setup
 * @property {Json} limits with the display's `name`, and the `drawn_scale` at which examples fit the page
 * @property {boolean} isDefault
 * @property {string} distance as the reader gave it
 */

export const CM_PER_UNIT = { cm: 1, m: 100, in: 2.54, ft: 30.48 };
const SCREEN_KEYS = ["diagonal_in", "width_px", "height_px", "device_pixel_ratio"];
const KEYS = ["display", ...SCREEN_KEYS, "distance", "age"];
// Examples have room to grow by this much before they are scaled down.
const EXAMPLE_HEADROOM = 1.2;

/** @type {(text: string | null) => number} */
const toNumber = (text) => (text?.trim() ? Number(text) : NaN);

/** @type {(bundle: Json, query: URLSearchParams) => State} Throws a RangeError if the query is damaged. */
function parse(bundle, query) {
  if ([...query.keys()].some((key) => !KEYS.includes(key))) throw new RangeError("it has an unknown part");
  const custom = SCREEN_KEYS.some((key) => query.has(key));
  const setup = {
    display: custom
      ? Object.fromEntries(SCREEN_KEYS.map((key) => [key, toNumber(query.get(key))]))
      : (query.get("display") ?? bundle.setup.default_display),
  };
  let unit = "cm";
  if (query.has("distance")) {
    const match = /^(\d*\.?\d+)(cm|m|in|ft)$/.exec(query.get("distance"));
    if (!match) throw new RangeError("distance needs a number and a unit");
    unit = match[2];
    setup.distance_cm = Number(match[1]) * CM_PER_UNIT[unit];
  }
  if (query.has("age")) setup.age = toNumber(query.get("age"));
  const found = limits(bundle, setup);
  const [preset, usual] = [setup.display, bundle.setup.default_display].map((id) =>
    bundle.displays.find((row) => row.id === id),
  );
  const { distance_cm: cm, css_px_per_deg: pxPerDeg } = found.viewing;
  if (!query.has("distance") && cm >= 100) unit = "m";
  const name =
    preset?.name ?? `${setup.display.diagonal_in} in screen, ${setup.display.width_px} × ${setup.display.height_px}`;
  const scale = Math.min(1, (EXAMPLE_HEADROOM * usual.css_px_per_deg) / pxPerDeg);
  const distance = `${show(cm / CM_PER_UNIT[unit], "fine")} ${unit}`;
  return { bundle, setup, distance, isDefault: !query.toString(), limits: { ...found, name, drawn_scale: scale } };
}

/** @type {(form: HTMLFormElement, state: State) => void} */
function fill({ elements }, { bundle, setup, distance, limits: found }) {
  const preset = bundle.displays.find((row) => row.id === setup.display);
  elements.display.value = preset?.id ?? "";
  for (const key of SCREEN_KEYS) elements[key].value = (preset ?? setup.display)[key];
  [elements.distance.value, elements.unit.value] = distance.split(" ");
  elements.age.value = found.viewing.age;
}

/** @type {(form: HTMLFormElement) => URLSearchParams} */
function queryOf({ elements }) {
  const keys = elements.display.value ? ["display"] : SCREEN_KEYS;
  return new URLSearchParams([
    ...keys.map((key) => [key, elements[key].value]),
    ["distance", Number(elements.distance.value) + elements.unit.value],
    ["age", elements.age.value],
  ]);
}

/** @type {(query: URLSearchParams) => void} */
function save(query) {
  const address = new URL(location.href);
  for (const key of KEYS) address.searchParams.delete(key);
  for (const [key, value] of query) address.searchParams.set(key, value);
  history.replaceState(history.state, "", address);
  remember("setup", query.toString() || null);
}

/** @type {(form: HTMLFormElement, bundle: Json) => string} Marks the impossible fields, and explains the first. */
function complaint(form, bundle) {
  const { distance, unit } = form.elements;
  [distance.min, distance.max] = bundle.setup.ranges.distance_cm.map((cm) => cm / CM_PER_UNIT[unit.value]);
  const inputs = [...form.querySelectorAll("input")];
  const wrong = inputs.filter((input) => !input.closest("[hidden]") && !input.validity.valid);
  for (const input of inputs) input.setAttribute("aria-invalid", wrong.includes(input));
  if (!wrong.length) return "";
  const [low, high] = [wrong[0].min, wrong[0].max].map((end) => show(Number(end), "fine"));
  const kind = wrong[0].step === "1" ? "a whole number" : "a number";
  return `${wrong[0].labels[0].textContent} must be ${kind} from ${low} to ${high}. The page keeps the last valid setup.`;
}

/** @type {(bundle: Json, onChange: (state: State) => void) => void} */
export function startSetup(bundle, onChange) {
  const form = document.getElementById("setup");
  const note = document.getElementById("setup-note");
  const { elements } = form;
  const showScreenFields = () => (form.querySelector(".custom").hidden = elements.display.value !== "");
  let unit;

  /** @type {(state: State, problem?: string) => void} */
  function apply(state, problem = "") {
    const beyond = state.limits.extrapolated.includes("age") ? `Extrapolated: ${bundle.extrapolations.age}` : "";
    note.textContent = problem || beyond;
    unit = elements.unit.value;
    showScreenFields();
    onChange(state);
  }

  /** @type {(query: URLSearchParams, origin?: string) => void} */
  function load(query, origin) {
    let state;
    let problem = "";
    try {
      state = parse(bundle, query);
      save(query);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      state = parse(bundle, new URLSearchParams());
      problem = `The setup ${origin} could not be read (${error.message.slice(0, 120)}), so this is the default.`;
      if (origin !== "in this link") remember("setup", null);
    }
    fill(form, state);
    complaint(form, bundle);
    apply(state, problem);
  }

  const linked = new URLSearchParams([...new URLSearchParams(location.search)].filter(([key]) => KEYS.includes(key)));
  const stored = recall("setup") ?? "";
  if (linked.toString()) load(linked, "in this link");
  else load(new URLSearchParams(stored), "that this browser remembered");

  form.addEventListener("input", ({ target }) => {
    const preset = bundle.displays.find((row) => row.id === target.value);
    if (target === elements.display && preset) {
      const [small, large] = ["in", "ft"].includes(unit) ? ["in", "ft"] : ["cm", "m"];
      elements.unit.value = preset.distance_cm >= 100 ? large : small;
      elements.distance.value = show(preset.distance_cm / CM_PER_UNIT[elements.unit.value], "fine");
      for (const key of SCREEN_KEYS) elements[key].value = preset[key];
    } else if (target === elements.unit && elements.distance.value) {
      elements.distance.value = show((elements.distance.value * CM_PER_UNIT[unit]) / CM_PER_UNIT[target.value], "fine");
    }
    unit = elements.unit.value;
    showScreenFields();
    note.textContent = complaint(form, bundle);
    if (note.textContent) return;
    const query = queryOf(form);

    const state = parse(bundle, query);
    save(query);
    apply(state);
    announce(state);
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  elements.restore.addEventListener("click", () => {
    load(new URLSearchParams());
    announce(parse(bundle, new URLSearchParams()));
  });
  form.querySelector("fieldset").disabled = false;
}

let announcing;

/** @type {(state: State) => void} Waits for a pause in typing. */
function announce({ limits: found, distance }) {
  clearTimeout(announcing);
  announcing = setTimeout(() => {
    document.getElementById("setup-announcement").textContent =
      `Numbers updated for ${found.name}, ${distance} away, readers up to ${found.viewing.age}. ` +
      `Labels ${show(found.text.font_css_px)} pixels, coloured marks ${show(found.min_mark_css_px.hue)} pixels.`;
  }, 500);
}
