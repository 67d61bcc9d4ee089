/** What the site remembers in this browser. Without storage, it works but forgets. */

/** @type {(key: string) => string | null} */
export function recall(key) {
  try {
    return localStorage.getItem(`perceptdocs.${key}`);
  } catch {
    return null;
  }
}

/** @type {(key: string, text: string | null) => void} A text of null forgets the key. */
export function remember(key, text) {
  try {
    if (text === null) localStorage.removeItem(`perceptdocs.${key}`);
    else localStorage.setItem(`perceptdocs.${key}`, text);
  } catch {
    // Storage is full or switched off.
  }
}
