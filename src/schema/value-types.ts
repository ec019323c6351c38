import type { Attribute, Element } from '../index.js';

/** A `target` may be referred to like an `ID`, but is not known to be one, or is checked by libxml2. */
export type IDType = 'ID' | 'target' | 'IDREF' | null;

/** What libxml2 leaves to us about the values of one type. */
export interface ValueType {
  /** Whether whitespace around the value means nothing, which libxml2 forgets for dates and others. */
  readonly collapses: boolean;
  readonly idType: IDType;
}

/** Calls `visit` for the typed attributes and text-only elements at and below `root`, in document order. */
export type TypedValueWalker = (root: Element, visit: (node: Element | Attribute, type: ValueType) => void) => void;

/** The ID type of a value that may have any of these. */
export function commonIDType(idTypes: readonly IDType[]): IDType {
  if (idTypes.includes('ID') || idTypes.includes('target')) return 'target';
  return idTypes.length > 0 && idTypes.every((idType) => idType === 'IDREF') ? 'IDREF' : null;
}
