// The characters that `lenient` drops, and for which a strict read therefore points to it.

/** Whether this is a control character that cannot stand in a document as itself. */
export function isStrayControl(code: number, xml11: boolean): boolean {
  if (code < 0x20) return code !== 0x09 && code !== 0x0a && code !== 0x0d;
  return xml11 && code >= 0x7f && code <= 0x9f && code !== 0x85;
}

/** Whether this is a control character that not even a reference can give. */
export function isDroppedReference(code: number, xml11: boolean): boolean {
  return xml11 ? code === 0 : isStrayControl(code, false);
}
