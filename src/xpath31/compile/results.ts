// Maps, arrays and mixed sequences that go straight to the caller. Nothing in the expression looks at them again, so
// closures can build their tagged form, which is many times faster than fontoxpath's making and reading them.
import { duplicateKey } from '../library/maps.js';
import type { Expr } from '../syntax/ast.js';
import { textOf, type Atomic, type Item } from '../values/items.js';
import { allOf, hasClosure, fromClosure, type CompiledExpr } from './compiled-expr.js';
import { atomized, withCardinality } from './conversions.js';
import { simpleMap } from './filters.js';
import { compileBinding, conditional, sequence } from './flow.js';
import { nodesOf } from './paths.js';
import { focusedOn, type Scope } from './scope.js';

const CONSTRUCTORS = ['map', 'square-array', 'curly-array'];

/**
 * For an expression that only passes on the items of others, compiles those with `compileEach`. `null` for any other
 * expression.
 */
export function compileThrough(expr: Expr, scope: Scope, compileEach: Scope['compile']): CompiledExpr | null {
  const result = (each: Expr): CompiledExpr => compileEach(each, scope);
  const forEach = (base: CompiledExpr, each: Expr): CompiledExpr => {
    const focused = focusedOn(base, scope);
    return simpleMap(base, compileEach(each, focused), focused.focus);
  };
  switch (expr.kind) {
    case 'path': {
      const last = expr.steps.at(-1);
      const constructs = last?.kind === 'call' ? last.name.local === 'entry' : CONSTRUCTORS.includes(last?.kind ?? '');
      if (!constructs) return null;
      const start = scope.compile({ ...expr, steps: expr.steps.slice(0, -1) }, scope);
      return forEach(nodesOf(start, '"/"', scope), last as Expr);
    }
    case 'sequence':
      return sequence(expr.items.map(result));
    case 'simple-map':
      return forEach(scope.compile(expr.base, scope), expr.each);
    case 'if':
      return conditional(scope.compile(expr.test, scope), result(expr.then), result(expr.otherwise));
    case 'for':
    case 'let':
      return compileBinding(expr, scope, compileEach);
    default:
      return null;
  }
}

/** Of use only if it has a closure. */
export function compileResult(expr: Expr, scope: Scope): CompiledExpr {
  const through = compileThrough(expr, scope, compileResult);
  if (through !== null) return through;
  const result = (each: Expr): CompiledExpr => compileResult(each, scope);
  switch (expr.kind) {
    case 'square-array':
      return built(expr.items.map(result), (members) => ['array', members]);
    case 'curly-array':
      return built([sequence(expr.items.map(result))], ([items]) => ['array', items.map((item) => [item])]);
    case 'map': {
      const keys = expr.entries.map(([key]) => atomized(scope.compile(key, scope)));
      const checked = keys.map((key) => (hasClosure(key) ? withCardinality(key, '', 'The key of a map') : key));
      return built([...checked, ...expr.entries.map(([, value]) => result(value))], toMap);
    }
    default: {
      const compiled = scope.compile(expr, scope);
      return hasClosure(compiled)
        ? fromClosure({ ...compiled, type: 'tagged' }, [compiled], compiled.closure!)
        : compiled;
    }
  }
}

function built(operands: readonly CompiledExpr[], build: (values: Item[][]) => Item): CompiledExpr {
  const closures = operands.map(allOf);
  return (
    operands.find((operand) => !hasClosure(operand)) ??
    fromClosure({ type: 'tagged', isMany: false }, operands, (item, run) =>
      build(closures.map((closure) => closure(item, run) as Item[])),
    )
  );
}

/** The keys come first, and then their values. */
function toMap(operands: Item[][]): Item {
  const count = operands.length / 2;
  const seen = new Set<string>();
  const entries = operands.slice(0, count).map(([key], i): [Atomic, Item[]] => {
    if (seen.size === seen.add(`${typeof key} ${textOf(key)}`).size) throw duplicateKey(textOf(key));
    return [key as Atomic, operands[count + i]];
  });
  return ['map', entries];
}
