/** The screen that the reader is sitting at, measured with a bank card. Never the one being designed for. */

import { CM_PER_UNIT } from "./setup-query.js";
import { recall, remember } from "./storage.js";

/**
 * @typedef {object} Calibration
 * @property {number} device_px_per_mm
 * @property {number} distance_cm
 * @property {number} pixel_ratio when it was made; browser zoom changes it
 */

/** @type {() => Calibration | null} */
export function recallCalibration() {
  try {
    const stored = JSON.parse(recall("calibration"));
    const { device_px_per_mm: density, distance_cm: distance, pixel_ratio: ratio } = stored;
    return [density, distance, ratio].every((number) => Number.isFinite(number) && number > 0) ? stored : null;
  } catch {
    return null;
  }
}

/** @type {(form: HTMLFormElement, onSave: (calibration: Calibration) => void) => void} */
export function startCalibration(form, onSave) {
  const { card, distance, unit } = form.elements;
  const cardMm = Number(form.dataset.cardMm);
  const resize = () => form.style.setProperty("--card", `${card.value}px`);
  const saved = recallCalibration();
  if (saved) {
    card.value = (saved.device_px_per_mm * cardMm) / devicePixelRatio;
    distance.value = Math.round(saved.distance_cm * 10) / 10;
  }
  resize();
  card.addEventListener("input", resize);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const calibration = {
      device_px_per_mm: (card.value * devicePixelRatio) / cardMm,
      distance_cm: distance.value * CM_PER_UNIT[unit.value],
      pixel_ratio: devicePixelRatio,
    };
    remember("calibration", JSON.stringify(calibration));
    onSave(calibration);
  });
  form.querySelector("fieldset").disabled = false;
}
