import { illegalArgument } from '../../arguments.js';
import { DocumentHelper, type Node, type XPathOptions } from '../../index.js';
import { show } from '../../plain-data/errors.js';
import { childKey } from '../../plain-data/keys.js';
import { FAILED } from '../../plain-data/problems.js';
import { isRecord, put } from '../../plain-data/records.js';
import { isNil } from '../conversion/reading.js';
import {
  Refusal,
  toBigInt,
  toBoolean,
  toDate,
  toInteger,
  toNumber,
  toText,
  type Conversion,
} from '../conversion/scalars.js';
import { ChildPath } from './child-path.js';
import { Mapping, type Found, type Step } from './mapping.js';

/** The type that a mapping gives: `Infer<typeof order>`. */
export type Infer<M> = M extends Mapping<infer T> ? T : never;

/** The mappings of an object, by key. */
export type Fields = Readonly<Record<string, Mapping<unknown>>>;

/** The object that `F` describes. A key whose value may be `undefined` is optional. */
export type ObjectOf<F extends Fields> = {
  -readonly [K in keyof F as undefined extends Infer<F[K]> ? never : K]: Infer<F[K]>;
} & {
  -readonly [K in keyof F as undefined extends Infer<F[K]> ? K : never]?: Infer<F[K]>;
} extends infer Whole
  ? { [K in keyof Whole]: Whole[K] }
  : never;

/** The text at `xpath`, exactly as it is. */
export function string(xpath = '.'): Mapping<string> {
  return scalar(xpath, toText);
}

/** A finite number such as `1.5` or `2e3`. An integer that would lose digits is a problem. */
export function number(xpath = '.'): Mapping<number> {
  return scalar(xpath, toNumber);
}

/** A whole number within the safe range. For larger ones, use {@link bigint}. */
export function integer(xpath = '.'): Mapping<number> {
  return scalar(xpath, toInteger);
}

/** A whole number of any size. */
export function bigint(xpath = '.'): Mapping<bigint> {
  return scalar(xpath, toBigInt);
}

/** `true` or `1`, `false` or `0`. To ask whether a node exists, give the XPath `boolean(node)`. */
export function boolean(xpath = '.'): Mapping<boolean> {
  return scalar(xpath, toBoolean);
}

/** An ISO 8601 date, or date and time. With no time zone it is in UTC. */
export function date(xpath = '.'): Mapping<Date> {
  return scalar(xpath, toDate);
}

/** An object whose fields are read from the current node. */
export function object<F extends Fields>(fields: F): Mapping<ObjectOf<F>>;
/** An object whose fields are read from the one node at `xpath`. */
export function object<F extends Fields>(xpath: string, fields: F): Mapping<ObjectOf<F>>;
export function object(first: string | Fields, second?: Fields): Mapping<unknown> {
  const fields = typeof first === 'string' ? second : first;
  if (!isRecord(fields)) throw illegalArgument('The fields of m.object', 'a record of mappings', fields);
  const entries = Object.entries(fields);
  for (const [name, field] of entries) checkMapping(`The field ${show(name)}`, field);
  const step = atOne(typeof first === 'string' ? first : '.', (node, key, reading) => {
    const value: Record<string, unknown> = {};
    let isWhole = true;
    for (const [name, field] of entries) {
      const found = field.require(node, childKey(key, name), reading);
      if (found === FAILED) isWhole = false;
      else if (found.value !== undefined) put(value, name, found.value);
    }
    return isWhole ? { value, node } : FAILED;
  });
  return new Mapping(step);
}

/** One `item` for each node at `xpath`. It is an array also for one node, and for none. */
export function array<T>(xpath: string, item: Mapping<T>): Mapping<T[]> {
  checkXPath(xpath);
  checkMapping('The item of m.array', item);
  return new Mapping((context, key, reading) => {
    const nodes = reading.select(xpath, context, key);
    if (nodes === FAILED) return FAILED;
    const value: T[] = [];
    let index = 0;
    for (const node of reading.counted(nodes)) {
      const found = item.require(node, childKey(key, index++), reading);
      if (found !== FAILED) value.push(found.value);
    }
    return value.length === nodes.length ? { value, node: context } : FAILED;
  });
}

/** One entry for each node at `xpath`, with its key and value read from that node. A repeated key is a problem. */
export function record<T>(
  xpath: string,
  keyPath: string | Mapping<string>,
  value: Mapping<T>,
): Mapping<Record<string, T>> {
  checkXPath(xpath);
  const keys = typeof keyPath === 'string' ? string(keyPath) : keyPath;
  checkMapping('The key of m.record', keys);
  checkMapping('The value of m.record', value);
  return new Mapping((context, key, reading) => {
    const nodes = reading.select(xpath, context, key);
    if (nodes === FAILED) return FAILED;
    const entries = new Map<string, T>();
    const seen = new Set<string>();
    for (const node of reading.counted(nodes)) {
      const name = keys.require(node, key, reading);
      const place = name === FAILED ? key : childKey(key, name.value);
      if (name !== FAILED && seen.has(name.value)) {
        reading.fail('DUPLICATE_KEY', `The key ${show(name.value)} is repeated: use m.array to keep both`, place, node);
      }
      const found = value.require(node, place, reading);
      if (name !== FAILED) seen.add(name.value);
      if (name !== FAILED && found !== FAILED) entries.set(name.value, found.value);
    }
    return entries.size === nodes.length ? { value: Object.fromEntries(entries), node: context } : FAILED;
  });
}

function scalar<T>(xpath: string, conversion: Conversion<T>): Mapping<T> {
  const byXPath = atOne<T>(xpath, (node, key, reading) => {
    const value = reading.convert(conversion, node, key);
    return value === FAILED ? FAILED : { value, node };
  });
  const path = ChildPath.of(xpath);
  return new Mapping((context, key, reading) => {
    const text = path?.textIn(context, reading.options) ?? null;
    const value = text === null ? null : conversion(text);
    if (value === null || value instanceof Refusal) return byXPath(context, key, reading);
    return new FoundWithoutNode(value, xpath, context, reading.options);
  });
}

/** Its node is made only if `map`, `check` or a message asks for it. */
class FoundWithoutNode<T> implements Found<T> {
  constructor(
    readonly value: T,
    private readonly xpath: string,
    private readonly context: Node,
    private readonly options: XPathOptions | undefined,
  ) {}

  get node(): Node {
    return this.context.selectSingleNode(this.xpath, this.options)!;
  }
}

/** Takes `step` at the one node that `xpath` selects. */
function atOne<T>(xpath: string, step: Step<T>): Step<T> {
  checkXPath(xpath);
  const nothing = `Nothing matches ${show(xpath)}`;
  return (context, key, reading) => {
    const nodes: Node[] | typeof FAILED = xpath === '.' ? [context] : reading.select(xpath, context, key);
    const node = nodes === FAILED ? FAILED : reading.single(nodes, xpath, key);
    if (node === FAILED) return FAILED;
    if (node === null) return { why: nothing, node: context };
    return isNil(node) ? { why: 'The element has xsi:nil', node } : step(node, key, reading);
  };
}

/** A syntax error shows where the mapping is written, and not where it is first used. */
function checkXPath(xpath: string): void {
  if (typeof xpath !== 'string') throw illegalArgument('The path of a mapping', 'an XPath string', xpath);
  DocumentHelper.createXPath(xpath);
}

function checkMapping(what: string, mapping: unknown): void {
  if (!(mapping instanceof Mapping)) throw illegalArgument(what, "a mapping such as m.string('.')", mapping);
}
