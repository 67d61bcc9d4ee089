/** Opens the reader's file. An SVG goes through an <img>, where it can run no script and fetch nothing. */

/** @typedef {{image: HTMLImageElement, name: string, vector: boolean, source: string}} Picture `source` is an SVG's text. */

/** @type {(file: File, most: Record<string, number>) => Promise<Picture>} Rejects with a message for the reader. */
export async function openPicture(file, { most_megapixels: mostMegapixels, most_preview_megabytes: mostMegabytes }) {
  if (file.size > mostMegabytes * 2 ** 20)
    throw new Error(`${file.name} is larger than the limit of ${mostMegabytes} MB.`);
  const head = (await file.slice(0, 65536).text()).replaceAll("\0", "");
  const vector = /^[^A-Za-z<]*</.test(head) && head.includes("<svg") && !head.includes("JFIF");
  const image = new Image();
  const source = vector ? await svgText(file, head) : "";
  // From a blob's address, an SVG with HTML in it would lock the canvas that it is drawn on.
  const address = vector ? `data:image/svg+xml,${encodeURIComponent(source)}` : URL.createObjectURL(file);
  try {
    await new Promise((resolve, reject) => Object.assign(image, { onload: resolve, onerror: reject, src: address }));
  } catch {
    throw new Error(`${file.name} could not be read as a PNG, JPEG, WebP or SVG picture.`);
  } finally {
    URL.revokeObjectURL(address);
  }
  const { naturalWidth: width, naturalHeight: height } = image;
  if (!width || !height) throw new Error(`${file.name} has no size. Give it a width and a height, or a viewBox.`);
  if (!vector && width * height > mostMegapixels * 1e6) {
    throw new Error(`${file.name} has ${width} × ${height} pixels, more than the limit of ${mostMegapixels} million.`);
  }
  return { image, name: file.name, vector, source };
}

/** @type {(file: File, head: string) => Promise<string>} */
async function svgText(file, head) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const isWestern = /^<\?xml[^>]*encoding=["'](iso-8859-1|latin1|windows-1252)/i.test(head);
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? (isWestern ? "windows-1252" : "utf-8");
  const text = new TextDecoder(encoding).decode(bytes).replace(/^\s*<\?xml\s[^>]*>/, "");
  // SVG copied out of a web page often lacks its namespace.
  return /xmlns\s*=/.test(head) ? text : text.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"');
}
