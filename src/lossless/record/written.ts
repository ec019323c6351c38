// What the writer puts out. It is a string that also knows which of its parts come from the source, and from where.

/** A stretch of the source. It begins `offset` UTF-16 units after the record's offset `base`, which may count bytes. */
export interface SourceRun {
  readonly text: string;
  readonly base: number;
  readonly offset: number;
}

export type Written = string | SourceRun | Written[];

export function textOf(written: Written): string {
  if (typeof written === 'string') return written;
  if (!Array.isArray(written)) return written.text;
  let text = '';
  for (const part of written) text += textOf(part);
  return text;
}
