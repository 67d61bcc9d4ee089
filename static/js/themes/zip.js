/** Packs files into a ZIP archive, uncompressed and undated. */

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});
const [VERSION, EARLIEST_DATE] = [20, 33];

/** @type {(bytes: Uint8Array, before?: number) => number} */
export const crc32 = (bytes, before = 0) =>
  ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), ~before);

/** @type {(size: number, ...numbers: number[]) => number[]} Each number in so many bytes, lowest first. */
const packed = (size, ...numbers) =>
  numbers.flatMap((number) => Array.from({ length: size }, (_, i) => (number >>> (8 * i)) & 255));

/** @type {(files: [string, Uint8Array][]) => Blob} */
export function zip(files) {
  const [body, directory] = [[], []];
  let offset = 0;
  for (const [name, content] of files) {
    const path = new TextEncoder().encode(name);
    const fields = [
      ...packed(2, VERSION, 0, 0, 0, EARLIEST_DATE),
      ...packed(4, crc32(content), content.length, content.length),
      ...packed(2, path.length, 0),
    ];
    const header = Uint8Array.of(...packed(4, 0x04034b50), ...fields, ...path);
    directory.push(
      ...packed(4, 0x02014b50),
      ...packed(2, VERSION),
      ...fields,
      ...packed(2, 0, 0, 0),
      ...packed(4, 0, offset),
      ...path,
    );
    body.push(header, content);
    offset += header.length + content.length;
  }
  const end = [
    ...packed(4, 0x06054b50),
    ...packed(2, 0, 0, files.length, files.length),
    ...packed(4, directory.length, offset),
    0,
    0,
  ];
  return new Blob([...body, Uint8Array.from([...directory, ...end])]);
}
