// The caller's variables and custom functions.
import { script } from '../bridge/script.js';
import type { Evaluation } from '../evaluation.js';
import { spell, type Name } from '../syntax/ast.js';
import { toResults, type Description } from '../values/descriptions.js';
import { described } from './conversions.js';
import { recordOf } from './names.js';
import { allOf, foreign, native, scriptOf, shared, type Entries, type Part, type Table } from './part.js';
import { onOperands, type Scope } from './scope.js';
import { closureExpr } from './version1.js';

const JAVASCRIPT_VALUES = { type: 'described', isMany: true } as const;

/** `null` and `undefined` are the empty sequence, and an array is a sequence. */
export function toSequence(value: unknown): unknown[] {
  return [value ?? []].flat().filter((item) => item != null);
}

/** JavaScript values of any kind, as items of fontoxpath's. */
export function adopted(values: Part, hasIntegers: boolean): Part {
  const items = scriptOf(values);
  const withIntegers = script`${items}
    ! (if (. instance of xs:double and abs(.) lt 9007199254740992e0 and floor(.) eq .) then xs:integer(.) else .)`;
  return foreign({ ...values, type: 'any' }, [values], hasIntegers ? withIntegers : items);
}

function admitted(items: readonly unknown[], run: Evaluation): readonly unknown[] {
  if (items.some((item) => typeof item === 'object')) run.expectOtherTrees();
  return items;
}

function entriesOf(record: readonly unknown[]): Entries {
  return new Map(Object.entries(recordOf(record)!).map(([key, value]) => [key, value == null ? [] : [value]]));
}

export function outsideVariable(name: Name, { names }: Scope): Part {
  const shape = names.variableShape(name);
  const written = spell(name);
  const items = (run: Evaluation): readonly unknown[] => admitted(run.outside.variable(written)!, run);
  if (shape.type === 'any') {
    const table = (): Table | null => {
      if (names.valueType(name) === null) return null;
      const entries = native({ type: 'described', isMany: false }, [], (_item, run) => entriesOf(items(run)));
      return { entries: shared(entries), typeOf: (key) => names.valueType(name, key)! };
    };
    const values = native(JAVASCRIPT_VALUES, [], (_item, run) => items(run));
    return { ...adopted(values, true), table };
  }
  const part = shared(native(shape, [], (_item, run) => (shape.isMany ? items(run) : items(run)[0])));
  return shape.type === 'string' && !shape.isMany ? { ...part, version1: closureExpr('string', part.closure!) } : part;
}

/** It is always a script, so that it is never taken for a constant. */
export function callCustom(name: string, args: readonly Part[], scope: Scope): Part {
  const values = onOperands(
    args.map((arg) => described(arg)),
    scope,
    (natives) => {
      const closures = natives.map(allOf);
      return native(JAVASCRIPT_VALUES, natives, (item, run) => {
        const given = closures.map((closure) => toResults(closure(item, run) as Description[]));
        return admitted(toSequence(run.outside.function(name)!.call(given)), run);
      });
    },
  );
  return adopted(values, true);
}
