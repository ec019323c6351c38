/** A part of a URI, such as its fragment, with its escapes undone. One with a faulty escape stays as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
