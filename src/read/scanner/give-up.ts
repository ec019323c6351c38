/** What the scanner throws at a fault or at anything unusual. It never reaches a caller: saxes reads from the start. */
export class GaveUp {
  /** `offset` is that of the last byte that may have been the cause, or -1 if no further input could have helped. */
  constructor(readonly offset: number) {}
}

export function giveUp(offset = -1): never {
  // It is no Error, since a stack trace would cost more than a small read.
  throw new GaveUp(offset);
}
