import { isStored, type StoredNode } from '../model/stored.js';
import type { XPathResult } from '../model/xpath.js';
import {
  closureOf,
  fromXQueryX,
  hasClosure,
  xqueryxOf,
  type Closure,
  type CompiledExpr,
} from './compile/compiled-expr.js';
import { compileExpression } from './compile/compiler.js';
import { tagged, effectiveBoolean } from './compile/conversions.js';
import type { Guard, NameResolver } from './compile/names.js';
import { streamedFirst } from './compile/xpath1.js';
import { unwrap } from './fontoxpath/dom-facade.js';
import { xqueryx } from './fontoxpath/xqueryx-builder.js';
import type { Expr } from './syntax/ast.js';
import { toResults, effectiveBooleanValue, type Item } from './values/items.js';

/** How fontoxpath's message begins. */
const NOT_CONVERTED = 'Serialization error';

/** An expression compiled for one meaning of its names, in each form that a caller may want. */
export class Specialization {
  readonly guards: readonly Guard[];
  readonly items: Closure<readonly Item[]>;
  readonly first: Closure<Item | undefined>;
  /** Set for a path, whose first node can be had without the others. */
  readonly firstNode: Closure<StoredNode | undefined> | null;
  readonly boolean: Closure<boolean>;
  readonly value: Closure<XPathResult>;

  constructor(expr: Expr, names: NameResolver) {
    const compiled = compileExpression(expr, names);
    this.guards = names.release();
    const items = (this.items = closureOf(tagged(compiled)));
    const head = hasClosure(compiled)
      ? items
      : closureOf(tagged(fromXQueryX(compiled, [], xqueryx`head(${xqueryxOf(compiled)})`)));
    this.firstNode = streamedFirst(compiled);
    this.first = this.firstNode ?? ((item, run) => head(item, run)[0]);
    this.boolean = hasClosure(compiled)
      ? (effectiveBoolean(compiled).closure as Closure<boolean>)
      : (item, run) => effectiveBooleanValue(items(item, run));
    const exactly: Closure<XPathResult> = (item, run) => toResults(items(item, run));
    this.value = compiled.type === 'any' && !names.callsCustom ? convertedByFontoxpath(compiled, exactly) : exactly;
  }
}

/**
 * fontoxpath's own conversion of maps and arrays is far faster than tagging them, but it cannot take all. The
 * expression is then evaluated again, which only a custom function could notice.
 */
function convertedByFontoxpath(compiled: CompiledExpr, exactly: Closure<XPathResult>): Closure<XPathResult> {
  const converted = closureOf(compiled);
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
    const node = unwrap(value);
    if (!isStored(node)) throw new Error(NOT_CONVERTED);
    return node;
  }
  return Object.fromEntries(Object.entries(value!).map(([key, each]) => [key, plain(each)]));
}
