/** Draws the stimuli at their true visual angle on the calibrated screen. */

import { recallCalibration, startCalibration } from "./calibration.js";
import { show } from "./format.js";
import { PAINTERS } from "./stimuli.js";

const SIDE_CSS_PX = 280;

/** @type {(canvas: HTMLCanvasElement) => void} One canvas pixel on each device pixel. */
function fitToDevicePixels(canvas) {
  const room = Math.min(SIDE_CSS_PX, canvas.parentElement.clientWidth);
  // A multiple of four is a whole number of device pixels at the usual ratios, so no edge is rounded.
  canvas.width = canvas.height = Math.round(Math.floor(room / 4) * 4 * devicePixelRatio);
  canvas.style.width = canvas.style.height = `${canvas.width / devicePixelRatio}px`;
}

/** @type {(element: HTMLElement) => (state: import("./setup-query.js").State) => void} */
export function start(element) {
  const status = element.querySelector(".calibration-status");
  let calibration = recallCalibration();
  let limits;

  function draw() {
    element.querySelector(".uncalibrated").hidden = calibration !== null;
    element.querySelector(".stimuli").hidden = calibration === null;
    if (!calibration || !limits) return;
    const { device_px_per_mm: density, distance_cm: distance, pixel_ratio: ratio } = calibration;
    const pxPerDeg = Math.PI / (360 * Math.atan(1 / (20 * density * distance)));
    const zoomed = Math.abs(devicePixelRatio * visualViewport.scale - ratio) > 0.01;
    status.classList.toggle("fails", zoomed);
    status.textContent = zoomed
      ? "The zoom or the screen has changed since you calibrated, so these sizes may be wrong. Reset the zoom, or calibrate again."
      : `You are reading from ${show(distance, "distance")}, where one degree is ${show(pxPerDeg, "near")} device pixels.`;
    for (const figure of element.querySelectorAll("[data-stimulus]")) {
      const canvas = figure.querySelector("canvas");
      fitToDevicePixels(canvas);
      const context = canvas.getContext("2d");
      context.fillStyle = "#ffffff";
      context.fillRect(0, 0, canvas.width, canvas.height);
      const menus = [...figure.querySelectorAll("select")];
      const controls = Object.fromEntries(menus.map(({ name, value }) => [name, Number(value)]));
      const caption = PAINTERS[figure.dataset.stimulus]({ context, pxPerDeg, limits, controls });
      const line = figure.querySelector("[role=status]");
      if (line.textContent !== caption) line.textContent = canvas.ariaLabel = caption;
    }
  }

  function watchRatio() {
    const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    query.addEventListener("change", () => [draw(), watchRatio()], { once: true });
  }

  const form = document.getElementById("calibration");
  if (form) {
    startCalibration(form, (saved) => {
      calibration = saved;
      draw();
    });
  }
  element.addEventListener("input", draw);
  visualViewport.addEventListener("resize", draw);
  watchRatio();
  return (state) => {
    limits = state.limits;
    draw();
  };
}
