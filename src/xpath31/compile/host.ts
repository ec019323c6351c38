// The variables and functions of a host language, such as Schematron's `let` and `key()`. See `../hosted.ts`.
import type { StoredNode } from '../../model/stored.js';
import { ancestorOf } from '../../xpath/engine/ancestors.js';
import { Evaluation, type Externals } from '../evaluation.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import type { Item } from '../values/items.js';
import { narrowed, typedItemsOf, type Sequence } from '../values/sequences.js';
import { TYPED } from '../values/typed.js';
import {
  allOf,
  fromClosure,
  fromXQueryX,
  literalOf,
  xqueryxOf,
  type Closure,
  type CompiledExpr,
  type Dependency,
  type StaticType,
} from './compiled-expr.js';
import { fromTyped } from './conversions.js';
import { onOperands, type Focus, type Scope } from './scope.js';

/** A function of the host. A variable is one with no arguments. `Frame` is whatever the host evaluates with. */
export interface HostFunction<Frame> {
  readonly result: StaticType;
  /** Whether, for the same arguments, it may give different values in the evaluations that share their state. */
  readonly isLocal?: boolean;
  /** Whether it gets a node of the context item's tree as one more argument. */
  readonly takesTree?: boolean;
  /** Throws if the call is bound to fail. It gets the value of each argument that is a literal. */
  check?(literals: readonly unknown[]): void;
  call(frame: Frame, args: readonly Sequence[]): Sequence;
}

/** What evaluations can share for as long as no tree changes: the time, and the values of invariant subexpressions. */
export class SharedState {
  readonly now = new Date();
  readonly memos = new Map<object, never>();
}

export class HostedEvaluation extends Evaluation {
  constructor(
    text: string,
    context: StoredNode,
    externals: Externals,
    readonly frame: unknown,
    private readonly shared: SharedState,
  ) {
    super(text, context, externals);
    this.memos = shared.memos;
    this.expectOtherTrees();
  }

  override now(): Date {
    return this.shared.now;
  }
}

/** It keeps an expression from being taken for an invariant. */
const onHost = (role: Dependency['role'], levels?: number): Pick<CompiledExpr, 'needs'> => ({
  needs: new Set([{ role, levels, type: 'none', isMany: false, slot: -1 }]),
});

/** Unlike the focus of an expression that stands alone, this one differs between evaluations that share their state. */
export function hostFocus(): Focus {
  const node = (role: Dependency['role']): CompiledExpr =>
    fromClosure({ type: 'node', isMany: false }, [onHost(role)], (each) => each);
  const integer = (role: 'position' | 'size'): CompiledExpr =>
    fromClosure({ type: 'integer', isMany: false }, [onHost(role)], (_item, run) => run.initialFocus[role]);
  return {
    item: { ...node('item'), isOrdered: true },
    root: node('root'),
    position: integer('position'),
    size: integer('size'),
    ancestor: (levels) =>
      fromClosure({ type: 'node', isMany: false, typedValue: 'untypedAtomic' }, [onHost('ancestor', levels)], (each) =>
        ancestorOf(each as StoredNode, levels),
      ),
    inputs: [],
  };
}

/** What to evaluate for the value of `compiled`, and how to make a `Sequence` of the items that this gives. */
export function asSequence(
  compiled: CompiledExpr,
): [items: CompiledExpr, finish: (items: readonly unknown[]) => Sequence] {
  const { type } = compiled;
  if (type !== 'any' && (compiled.closure !== undefined || type === 'node'))
    return [compiled, (items) => ({ type, items })];
  const body = xqueryx`${xqueryxOf(compiled)} ! (if (. instance of node()) then .
    else if (. instance of xs:anyAtomicType) then (${TYPED}) else ['function'])`;
  return [fromXQueryX({ type: 'tagged', isMany: true }, [compiled], body), (items) => narrowed(items as Item[])];
}

export function callHost(host: HostFunction<never>, given: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  const { result } = host;
  host.check?.(given.map(literalOf));
  const args = (host.takesTree ? [...given, scope.focus.root] : given).map(asSequence);
  return onOperands(
    args.map(([items]) => items),
    scope,
    (operands) => {
      const closures = operands.map(allOf);
      const sequence: Closure<Sequence> = (item, run) =>
        host.call(
          (run as HostedEvaluation).frame as never,
          closures.map((closure, i) => args[i][1](closure(item, run))),
        );
      const needs = host.isLocal ? [...operands, onHost('variable')] : operands;
      if (result.type === 'any') {
        return fromTyped(
          fromClosure({ type: 'tagged', isMany: true }, needs, (item, run) => typedItemsOf(sequence(item, run))),
        );
      }
      return fromClosure(
        result,
        needs,
        result.isMany ? (item, run) => sequence(item, run).items : (item, run) => sequence(item, run).items[0],
      );
    },
  );
}
