/** Opens the reader's file. An SVG goes through an <img>, where it can run no script and fetch nothing. */

const MAX_MEGABYTES = 25;
const MAX_MEGAPIXELS = 50;

/** @typedef {{image: HTMLImageElement, name: string, vector: boolean, source: Blob}} Picture */

/** @type {(file: File) => Promise<Picture>} Rejects with a message for the reader. */
export async function openPicture(file) {
  if (file.size > MAX_MEGABYTES * 2 ** 20)
    throw new Error(`${file.name} is larger than the limit of ${MAX_MEGABYTES} MB.`);
  const head = (await file.slice(0, 65536).text()).replaceAll("\0", "");
  const vector = /^[^A-Za-z<]*</.test(head) && head.includes("<svg") && !head.includes("JFIF");
  const image = new Image();
  const source = vector ? new Blob([withNamespace(file, head) ?? file], { type: "image/svg+xml" }) : file;
  // From a blob's address, an SVG with HTML in it would lock the canvas that it is drawn on.
  const address = vector ? await dataAddress(source) : URL.createObjectURL(source);
  try {
    await new Promise((resolve, reject) => Object.assign(image, { onload: resolve, onerror: reject, src: address }));
  } catch {
    throw new Error(`${file.name} could not be read as a PNG, JPEG, WebP or SVG picture.`);
  } finally {
    URL.revokeObjectURL(address);
  }
  const { naturalWidth: width, naturalHeight: height } = image;
  if (!width || !height) throw new Error(`${file.name} has no size. Give it a width and a height, or a viewBox.`);
  if (!vector && width * height > MAX_MEGAPIXELS * 1e6) {
    throw new Error(`${file.name} has ${width} × ${height} pixels, more than the limit of ${MAX_MEGAPIXELS} million.`);
  }
  return { image, name: file.name, vector, source };
}

/** @type {(file: File, head: string) => Blob | undefined} SVG copied out of a web page often lacks its namespace. */
function withNamespace(file, head) {
  if (/xmlns\s*=/.test(head) || !head.startsWith("<svg")) return undefined;
  return new Blob(['<svg xmlns="http://www.w3.org/2000/svg"', file.slice("<svg".length)]);
}

/** @type {(blob: Blob) => Promise<string>} */
function dataAddress(blob) {
  const reader = new FileReader();
  reader.readAsDataURL(blob);
  return new Promise((resolve) => (reader.onloadend = () => resolve(reader.result)));
}
