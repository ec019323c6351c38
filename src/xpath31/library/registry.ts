// The functions that fontoxpath lacks or gets wrong, and those that let a query compile to closures.
import { INTERNAL, STANDARD_PREFIXES } from '../compile/names.js';
import { FN } from '../syntax/ast.js';
import { AGGREGATE_FUNCTIONS } from './aggregates.js';
import { CAST_FUNCTIONS } from './casts.js';
import { COMPARING_FUNCTIONS } from './comparing.js';
import { DATE_FUNCTIONS } from './dates.js';
import { FORMATTING_FUNCTIONS } from './formatting/functions.js';
import { HIGHER_ORDER_FUNCTIONS } from './higher-order.js';
import type { Implementation } from './implementation.js';
import { JSON_FUNCTIONS } from './json/functions.js';
import { MAP_FUNCTIONS } from './maps.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { REGEX_FUNCTIONS } from './regex/functions.js';
import { RESOURCE_FUNCTIONS } from './resources.js';
import { SEQUENCE_FUNCTIONS } from './sequences.js';
import { STRING_FUNCTIONS } from './strings.js';
import { URI_FUNCTIONS } from './uris.js';
import { XML_FUNCTIONS } from './xml.js';

const FAMILIES = [
  AGGREGATE_FUNCTIONS,
  CAST_FUNCTIONS,
  COMPARING_FUNCTIONS,
  DATE_FUNCTIONS,
  FORMATTING_FUNCTIONS,
  HIGHER_ORDER_FUNCTIONS,
  JSON_FUNCTIONS,
  MAP_FUNCTIONS,
  NODE_FUNCTIONS,
  REGEX_FUNCTIONS,
  RESOURCE_FUNCTIONS,
  SEQUENCE_FUNCTIONS,
  STRING_FUNCTIONS,
  URI_FUNCTIONS,
  XML_FUNCTIONS,
];
// concat() has no last arity.
const MAX_LISTED_ARITY = 9;

/** By URI and local name, with a space between. */
const LIBRARY = new Map(
  FAMILIES.flatMap((family) => Object.entries(family)).map(([name, implementations]): [string, Implementation[]] => {
    const [local, prefix] = name.split(':').reverse();
    const uri = prefix === undefined ? FN : (STANDARD_PREFIXES.get(prefix) ?? INTERNAL);
    return [`${uri} ${local}`, [implementations].flat()];
  }),
);

export function implementationsOf(uri: string, local: string, arity: number): Implementation[] {
  return LIBRARY.get(`${uri} ${local}`)?.filter(({ least, most }) => least <= arity && arity <= most) ?? [];
}

/** Every function that an expression can name. */
export function libraryNames(): [uri: string, local: string, arity: number][] {
  return [...LIBRARY.keys()]
    .map((key) => key.split(' '))
    .flatMap(([uri, local]) => Array.from({ length: MAX_LISTED_ARITY + 1 }, (_, arity) => [uri, local, arity] as const))
    .flatMap(([uri, local, arity]) =>
      uri !== INTERNAL && implementationsOf(uri, local, arity).length > 0 ? [[uri, local, arity]] : [],
    );
}
