// What the core knows of legacy encodings. The rest, in legacy/, loads on first use.

/** Whether a byte is a whole character in every legacy encoding here, and never part of a longer one. */
export function standsAlone(byte: number): boolean {
  return byte < 0x30 || (byte >= 0x3a && byte < 0x40);
}
