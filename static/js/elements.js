/** Builds elements. Strings among the children stay text. */

/** @type {(tag: string, properties?: object, ...children: (Node | string)[]) => HTMLElement} */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @type {(color: string) => HTMLElement} */
export const swatch = (color) => make("span", { className: "swatch", style: `background:${color}` });

/** @type {(color: string) => HTMLElement} */
export const paint = (color) => make("span", { className: "paint" }, swatch(color), color);

/** @type {(grade: string) => HTMLElement} */
export const gradeWord = (grade) =>
  make(
    "strong",
    { className: grade === "pass" ? "passes" : "fails" },
    { pass: "Passes", warning: "Warning", error: "Error" }[grade],
  );
