import type { Signature, ValueType } from './ast.js';

const takes = (least: number, most: number, returns: ValueType): Signature => ({ least, most, returns });

/** The functions of XPath 1.0, and the three that dom4j adds. Those with an optional only argument default to `.`. */
export const SIGNATURES: ReadonlyMap<string, Signature> = new Map<string, Signature>([
  ['last', takes(0, 0, 'number')],
  ['position', takes(0, 0, 'number')],
  ['count', { ...takes(1, 1, 'number'), takesNodes: true }],
  ['id', takes(1, 1, 'nodes')],
  ['local-name', { ...takes(0, 1, 'string'), takesNodes: true }],
  ['namespace-uri', { ...takes(0, 1, 'string'), takesNodes: true }],
  ['name', { ...takes(0, 1, 'string'), takesNodes: true }],
  ['string', takes(0, 1, 'string')],
  ['concat', takes(2, Infinity, 'string')],
  ['starts-with', takes(2, 2, 'boolean')],
  ['ends-with', takes(2, 2, 'boolean')],
  ['contains', takes(2, 2, 'boolean')],
  ['substring-before', takes(2, 2, 'string')],
  ['substring-after', takes(2, 2, 'string')],
  ['substring', takes(2, 3, 'string')],
  ['string-length', takes(0, 1, 'number')],
  ['normalize-space', takes(0, 1, 'string')],
  ['translate', takes(3, 3, 'string')],
  ['upper-case', takes(1, 1, 'string')],
  ['lower-case', takes(1, 1, 'string')],
  ['boolean', takes(1, 1, 'boolean')],
  ['not', takes(1, 1, 'boolean')],
  ['true', takes(0, 0, 'boolean')],
  ['false', takes(0, 0, 'boolean')],
  ['lang', takes(1, 1, 'boolean')],
  ['number', takes(0, 1, 'number')],
  ['sum', { ...takes(1, 1, 'number'), takesNodes: true }],
  ['floor', takes(1, 1, 'number')],
  ['ceiling', takes(1, 1, 'number')],
  ['round', takes(1, 1, 'number')],
]);
