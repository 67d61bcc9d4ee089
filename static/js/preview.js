/** The page that previews a reader's own chart. The picture stays in this browser. */

import { show } from "./format.js";
import { startLabelMarks } from "./label-marks.js";
import { openPicture } from "./picture-file.js";
import { startProbe } from "./probe.js";

const TYPING_PAUSE_MS = 250;

/** @type {(element: HTMLElement, bundle: object) => (state: import("./setup-query.js").State) => void} */
export function start(element, bundle) {
  const { file, width, ground, sample } = element.querySelector("fieldset").elements;
  const status = element.querySelector(".preview-status");
  const canvasOf = (view) => element.querySelector(`canvas[data-view="${view}"]`);
  const updateProbe = startProbe(element.querySelector(".probe"), canvasOf("original"), () => Number(width.value));
  const markLabels = startLabelMarks(element.querySelector(".labels"));
  const workingPx = bundle.design.pictures.working_px;
  let state;
  let picture;
  let worker;
  let timer;

  /** @type {(text: string, failed?: boolean) => void} */
  function say(text, failed = false) {
    status.textContent = text;
    status.classList.toggle("fails", failed);
  }

  /** @type {(cssPx: number) => void} */
  function setWidth(cssPx) {
    width.value = Math.max(width.min, Math.round(cssPx));
  }

  function display() {
    const { display: chosen, grayscale } = state.setup;
    const preset = (id) => bundle.displays.find((row) => row.id === id);
    const found = preset(chosen) ?? { ...preset(bundle.setup.default_display), ...chosen };
    return { ...found, gray_only: found.gray_only || grayscale };
  }

  /** @type {() => ImageData} The picture at the display's own resolution, if it has that many pixels. */
  function rasterize() {
    const { image, vector } = picture;
    const aspect = image.naturalHeight / image.naturalWidth;
    const sharpest = Math.min(width.value * display().device_pixel_ratio, vector ? Infinity : image.naturalWidth);
    const across = Math.min(sharpest, workingPx, workingPx / aspect);
    for (const canvas of element.querySelectorAll("canvas[data-view]")) {
      [canvas.width, canvas.height] = [across, across * aspect].map((side) => Math.max(1, Math.round(side)));
    }
    const canvas = canvasOf("original");
    const context = canvas.getContext("2d", { willReadFrequently: true });
    Object.assign(context, { fillStyle: ground.value, imageSmoothingQuality: "high" });
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    return context.getImageData(0, 0, canvas.width, canvas.height);
  }

  /** @type {() => void} */
  function simulate() {
    clearTimeout(timer);
    if (!picture) return;
    worker?.terminate();
    if (!width.validity.valid) {
      say(`The width must be from ${width.min} to ${width.max} pixels.`, true);
      return;
    }
    const { name } = picture;
    const failed = () => say(`This browser could not simulate ${name}. Try it as a PNG.`, true);
    let image;
    try {
      image = rasterize();
    } catch {
      failed();
      return;
    }
    element.querySelector(".results").hidden = false;
    say(`Simulating ${name}…`);
    markLabels(picture, canvasOf("original"), Number(width.value), ground.value, state);
    worker = new Worker(new URL("./vision-worker.js", import.meta.url), { type: "module" });
    worker.onerror = failed;
    worker.onmessage = ({ data }) => {
      canvasOf(data.view).getContext("2d").putImageData(data.image, 0, 0);
      if (data.view === "lost") {
        say(
          `${name}, shown ${width.value} CSS px wide: ${show(data.lostShare, "percent")} of its fine detail vanishes for an average reader of this age. That figure does not judge labels.`,
        );
      }
    };
    const { css_px_per_deg: cssPxPerDeg, age } = state.limits.viewing;
    const pxPerDeg = (cssPxPerDeg * image.width) / width.value;
    worker.postMessage({ bundle, image, pxPerDeg, age, display: display() }, [image.data.buffer]);
  }

  function simulateSoon() {
    clearTimeout(timer);
    timer = setTimeout(simulate, TYPING_PAUSE_MS);
  }

  /** @type {(chosen?: File) => Promise<void>} */
  async function open(chosen) {
    if (!chosen) return;
    try {
      picture = await openPicture(chosen, bundle.design.pictures);
    } catch (error) {
      worker?.terminate();
      picture = undefined;
      element.querySelector(".results").hidden = true;
      say(error.message, true);
      return;
    }
    const screenCssPx = display().width_px / display().device_pixel_ratio;
    setWidth(state.shownCssPx ?? Math.min(picture.image.naturalWidth, screenCssPx));
    simulate();
  }

  file.addEventListener("change", () => open(file.files[0]));
  sample.addEventListener("click", async () => {
    const response = await fetch(new URL("../images/slide.png", import.meta.url));
    open(new File([await response.blob()], "The sample"));
  });
  for (const input of [width, ground]) input.addEventListener("input", simulateSoon);
  document.addEventListener("paste", ({ clipboardData }) => {
    const text = clipboardData.getData("text/plain").trim();
    open(clipboardData.files[0] ?? (text.includes("<svg") ? new File([text], "The pasted SVG") : undefined));
  });
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
  element.querySelector("fieldset").disabled = false;
  return (changed) => {
    if (changed.shownCssPx && changed.shownCssPx !== state?.shownCssPx) setWidth(changed.shownCssPx);
    state = changed;
    updateProbe(state);
    simulateSoon();
  };
}
