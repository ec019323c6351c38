import { isStored, type StoredNode } from '../model/stored.js';
import type { XPathResult } from '../model/xpath.js';
import { script } from './bridge/script.js';
import { withoutViews } from './bridge/views.js';
import { compileExpression } from './compile/compiler.js';
import { described, truth } from './compile/conversions.js';
import type { Assumption, Names } from './compile/names.js';
import { closureOf, foreign, isNative, scriptOf, type Closure, type Part } from './compile/part.js';
import { streamedFirst } from './compile/version1.js';
import type { Expr } from './syntax/ast.js';
import { toResults, truthOf, type Description } from './values/descriptions.js';

/** How fontoxpath's message begins. */
const NOT_CONVERTED = 'Serialization error';

/** An expression compiled for one meaning of its names, in each form that a caller may want. */
export class Variant {
  readonly assumptions: readonly Assumption[];
  readonly items: Closure<readonly Description[]>;
  readonly first: Closure<Description | undefined>;
  /** Set for a path, whose first node can be had without the others. */
  readonly firstNode: Closure<StoredNode | undefined> | null;
  readonly boolean: Closure<boolean>;
  readonly value: Closure<XPathResult>;

  constructor(expr: Expr, names: Names) {
    const part = compileExpression(expr, names);
    this.assumptions = names.release();
    const items = (this.items = closureOf(described(part)));
    const head = isNative(part) ? items : closureOf(described(foreign(part, [], script`head(${scriptOf(part)})`)));
    this.firstNode = streamedFirst(part);
    this.first = this.firstNode ?? ((item, run) => head(item, run)[0]);
    this.boolean = isNative(part)
      ? (truth(part).closure as Closure<boolean>)
      : (item, run) => truthOf(items(item, run));
    const exactly: Closure<XPathResult> = (item, run) => toResults(items(item, run));
    this.value = part.type === 'any' && !names.callsCustom ? quickly(part, exactly) : exactly;
  }
}

/**
 * fontoxpath's own conversion of maps and arrays is far faster than describing them, but it cannot take all. The
 * expression is then evaluated again, which only a custom function could notice.
 */
function quickly(part: Part, exactly: Closure<XPathResult>): Closure<XPathResult> {
  const converted = closureOf(part);
  let suffices = true;
  return (item, run) => {
    try {
      const items = suffices ? converted(item, run).map(plain) : null;
      if (items !== null) return items.length === 1 && !isStored(items[0]) ? items[0] : items;
    } catch (error) {
      if (!(error as Error).message.startsWith(NOT_CONVERTED)) throw error;
      suffices = false;
    }
    return exactly(item, run);
  };
}

function plain(value: unknown): XPathResult {
  if (Array.isArray(value)) return value.map(plain);
  if (value === null || !['object', 'function'].includes(typeof value)) return value as XPathResult;
  if (Object.getPrototypeOf(value) !== Object.prototype) {
    const node = withoutViews(value);
    if (!isStored(node)) throw new Error(NOT_CONVERTED);
    return node;
  }
  return Object.fromEntries(Object.entries(value!).map(([key, each]) => [key, plain(each)]));
}
