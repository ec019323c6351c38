// EXSLT's modules common, math and sets, and the table of all its functions.
import { stringValue } from '../../../model/navigation.js';
import type { StoredNode } from '../../../model/stored.js';
import { parseNumber, toString, type NodeSet } from '../../../xpath/engine/values.js';
import type { HostFunction } from '../../../xpath/syntax/ast.js';
import { EXSLT, expandedName } from '../names.js';
import { textNodeOf } from '../tree/builder.js';
import { isFragment } from '../tree/nodes.js';
import { define } from './define.js';
import { DATES } from './exslt-dates.js';
import { STRINGS } from './exslt-strings.js';

const NODE_SET = define(['value'], 'nodes', ([value]) => {
  if (typeof value === 'object') return isFragment(value) ? [value[0]] : value;
  return [textNodeOf(toString(value))];
});

const COMMON = {
  'node-set': NODE_SET,
  'object-type': define(['value'], 'string', ([value]) =>
    typeof value !== 'object' ? typeof value : isFragment(value) ? 'RTF' : 'node-set',
  ),
};

const CONSTANTS = new Map([
  ['PI', Math.PI],
  ['E', Math.E],
  // EXSLT spells it so.
  ['SQRRT2', Math.SQRT2],
  ['LN2', Math.LN2],
  ['LN10', Math.LN10],
  ['LOG2E', Math.LOG2E],
  ['SQRT1_2', Math.SQRT1_2],
]);

const numberOf = (node: StoredNode): number => parseNumber(stringValue(node));

/** `NaN` if there are no nodes, or any is not a number. */
function extreme(nodes: NodeSet, pick: (a: number, b: number) => number): number {
  return nodes.length === 0 ? NaN : nodes.map(numberOf).reduce((a, b) => pick(a, b));
}

function nodesAtExtreme(nodes: NodeSet, pick: (a: number, b: number) => number): NodeSet {
  const wanted = extreme(nodes, pick);
  return nodes.filter((node) => numberOf(node) === wanted);
}

const MATH = {
  ...Object.fromEntries(
    (['abs', 'acos', 'asin', 'atan', 'cos', 'exp', 'log', 'sin', 'sqrt', 'tan'] as const).map((name) => [
      name,
      define(['number'], 'number', ([value]) => Math[name](value)),
    ]),
  ),
  atan2: define(['number', 'number'], 'number', ([y, x]) => Math.atan2(y, x)),
  // As in libexslt, the precision is a number of characters.
  constant: define(['string', 'number'], 'number', ([name, precision]) =>
    parseNumber(String(CONSTANTS.get(name)).slice(0, Math.max(precision, 0))),
  ),
  highest: define(['nodes'], 'nodes', ([nodes]) => nodesAtExtreme(nodes, Math.max)),
  lowest: define(['nodes'], 'nodes', ([nodes]) => nodesAtExtreme(nodes, Math.min)),
  max: define(['nodes'], 'number', ([nodes]) => extreme(nodes, Math.max)),
  min: define(['nodes'], 'number', ([nodes]) => extreme(nodes, Math.min)),
  power: define(['number', 'number'], 'number', ([base, power]) => base ** power),
  random: { ...define([], 'number', () => Math.random()), isContextFree: false },
};

function partOf(nodes: NodeSet, others: NodeSet, isShared: boolean): NodeSet {
  const set = new Set(others);
  return nodes.filter((node) => set.has(node) === isShared);
}

/** The nodes on one side of `boundary`: all if there is none, and none if it is not among them. */
function beside(nodes: NodeSet, boundary: StoredNode | null, side: (at: number) => NodeSet): NodeSet {
  if (boundary === null) return nodes;
  const at = nodes.indexOf(boundary);
  return at < 0 ? [] : side(at);
}

const SETS = {
  difference: define(['nodes', 'nodes'], 'nodes', ([nodes, others]) => partOf(nodes, others, false)),
  distinct: define(['nodes'], 'nodes', ([nodes]) => {
    const seen = new Set<string>();
    return nodes.filter((node) => seen.size < seen.add(stringValue(node)).size);
  }),
  'has-same-node': define(['nodes', 'nodes'], 'boolean', ([nodes, others]) => partOf(nodes, others, true).length > 0),
  intersection: define(['nodes', 'nodes'], 'nodes', ([nodes, others]) => partOf(nodes, others, true)),
  leading: define(['nodes', 'first'], 'nodes', ([nodes, end]) => beside(nodes, end, (at) => nodes.slice(0, at))),
  trailing: define(['nodes', 'first'], 'nodes', ([nodes, start]) => beside(nodes, start, (at) => nodes.slice(at + 1))),
};

const MODULES: Record<string, Record<string, HostFunction>> = {
  [`${EXSLT}/common`]: COMMON,
  [`${EXSLT}/dates-and-times`]: DATES,
  [`${EXSLT}/math`]: MATH,
  [`${EXSLT}/sets`]: SETS,
  [`${EXSLT}/strings`]: STRINGS,
  // The names under which stylesheets for MSXML and Xalan know exsl:node-set.
  'urn:schemas-microsoft-com:xslt': { 'node-set': NODE_SET },
  'http://xml.apache.org/xalan': { nodeset: NODE_SET },
};

/** By expanded name. */
export const EXSLT_FUNCTIONS: ReadonlyMap<string, HostFunction> = new Map(
  Object.entries(MODULES).flatMap(([uri, functions]) =>
    Object.entries(functions).map(([name, definition]) => [expandedName(uri, name), definition] as const),
  ),
);
