/** The named number formats of perceptdocs/rules/wording.py. */

/** @typedef {(number: number, digits?: number) => string} Format */

/** @type {Format} */
const plain = (number, digits) => String(Number(number.toFixed(digits)));
/** @type {Format} */
export const up = (number, digits = 1) => plain(Math.ceil(number * 10 ** digits - 1e-7) / 10 ** digits, digits);
/** @type {Format} */
export const down = (number, digits = 1) => plain(Math.floor(number * 10 ** digits + 1e-7) / 10 ** digits, digits);
/** @type {Format} */
export const near = (number, digits = 1) => down(number + 0.5 / 10 ** digits, digits);

/** @type {Record<string, Format>} */
const STYLES = {
  up,
  down,
  near,
  whole: (number) => up(number, 0),
  fine: (number) => near(number, 2),
  percent: (share) => `${up(share * 100)}%`,
  count: (number) => number.toLocaleString("en-US", { maximumFractionDigits: 0 }),
  distance: (cm) => (cm >= 100 ? `${near(cm / 100, 2)} m` : `${near(cm)} cm`),
};

/** @type {(value: number | string | string[] | null, style?: string) => string} */
export function show(value, style = "up") {
  if (Array.isArray(value)) return style === "bare" ? `"${value.join('", "')}"` : `[${show(value, "bare")}]`;
  return value === null ? "n/a" : typeof value === "string" ? value : STYLES[style](value);
}

/** @type {(record: object, path: string) => any} */
export const atPath = (record, path) => path.split(".").reduce((inner, key) => inner[key], record);
