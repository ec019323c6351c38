// The caller's variables and custom functions.
import type { Evaluation } from '../evaluation.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { spell, type Name } from '../syntax/ast.js';
import { toResults, type Item } from '../values/items.js';
import {
  allOf,
  fromXQueryX,
  fromClosure,
  xqueryxOf,
  memoized,
  type Entries,
  type CompiledExpr,
  type MapTable,
} from './compiled-expr.js';
import { tagged } from './conversions.js';
import { callHost } from './host.js';
import { recordOf } from './names.js';
import { onOperands, type Scope } from './scope.js';
import { closureExpr } from './xpath1.js';

const JAVASCRIPT_VALUES = { type: 'tagged', isMany: true } as const;

/** `null` and `undefined` are the empty sequence, and an array is a sequence. */
export function toSequence(value: unknown): unknown[] {
  return [value ?? []].flat().filter((item) => item != null);
}

/** JavaScript values of any kind, as items of fontoxpath's. */
export function fromJavaScript(values: CompiledExpr, hasIntegers: boolean): CompiledExpr {
  const items = xqueryxOf(values);
  const withIntegers = xqueryx`${items}
    ! (if (. instance of xs:double and abs(.) lt 9007199254740992e0 and floor(.) eq .) then xs:integer(.) else .)`;
  return fromXQueryX({ ...values, type: 'any' }, [values], hasIntegers ? withIntegers : items);
}

function admitted(items: readonly unknown[], run: Evaluation): readonly unknown[] {
  if (items.some((item) => typeof item === 'object')) run.expectOtherTrees();
  return items;
}

function entriesOf(record: readonly unknown[]): Entries {
  return new Map(Object.entries(recordOf(record)!).map(([key, value]) => [key, value == null ? [] : [value]]));
}

export function externalVariable(name: Name, scope: Scope): CompiledExpr {
  const { names } = scope;
  if (names.host !== null) return callHost(names.host.variable(name), [], scope);
  const shape = names.variableShape(name);
  const written = spell(name);
  const items = (run: Evaluation): readonly unknown[] => admitted(run.externals.variable(written)!, run);
  if (shape.type === 'any') {
    const table = (): MapTable | null => {
      if (names.valueType(name) === null) return null;
      const entries = fromClosure({ type: 'tagged', isMany: false }, [], (_item, run) => entriesOf(items(run)));
      return { entries: memoized(entries), typeOf: (key) => names.valueType(name, key)! };
    };
    const values = fromClosure(JAVASCRIPT_VALUES, [], (_item, run) => items(run));
    return { ...fromJavaScript(values, true), table };
  }
  const compiled = memoized(fromClosure(shape, [], (_item, run) => (shape.isMany ? items(run) : items(run)[0])));
  return shape.type === 'string' && !shape.isMany
    ? { ...compiled, xpath1: closureExpr('string', compiled.closure!) }
    : compiled;
}

/** It is always XQueryX, so that it is never taken for a constant. */
export function callCustom(name: string, args: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  const values = onOperands(
    args.map((arg) => tagged(arg)),
    scope,
    (withClosures) => {
      const closures = withClosures.map(allOf);
      return fromClosure(JAVASCRIPT_VALUES, withClosures, (item, run) => {
        const given = closures.map((closure) => toResults(closure(item, run) as Item[]));
        return admitted(toSequence(run.externals.function(name)!.call(given)), run);
      });
    },
  );
  return fromJavaScript(values, true);
}
