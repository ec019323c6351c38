/** What the scanner throws at a fault or at anything unusual. It never reaches a caller: saxes reads from the start. */
export const GAVE_UP = Symbol('gave up');

export function giveUp(): never {
  throw GAVE_UP;
}
