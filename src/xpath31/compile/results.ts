// Maps, arrays and mixed sequences that go straight to the caller. Nothing in the expression looks at them again, so
// our engine can build their descriptions, which is many times faster than fontoxpath's making and reading them.
import { duplicateKey } from '../library/maps.js';
import type { Expr } from '../syntax/ast.js';
import { textOf, type Atom, type Description } from '../values/descriptions.js';
import { atomized, counted } from './conversions.js';
import { compileBinding, conditional, sequence } from './flow.js';
import { simpleMap } from './focused.js';
import { allOf, isNative, native, type Part } from './part.js';
import { nodesOf } from './paths.js';
import { focusedOn, type Scope } from './scope.js';

const CONSTRUCTORS = ['map', 'square-array', 'curly-array'];

/**
 * For an expression that only passes on the items of others, compiles those with `compileEach`. `null` for any other
 * expression.
 */
export function compileThrough(expr: Expr, scope: Scope, compileEach: Scope['compile']): Part | null {
  const result = (each: Expr): Part => compileEach(each, scope);
  const forEach = (base: Part, each: Expr): Part => {
    const focused = focusedOn(base.type, scope);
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

/** Of use only if it is native. */
export function compileResult(expr: Expr, scope: Scope): Part {
  const through = compileThrough(expr, scope, compileResult);
  if (through !== null) return through;
  const result = (each: Expr): Part => compileResult(each, scope);
  switch (expr.kind) {
    case 'square-array':
      return built(expr.items.map(result), (members) => ['array', members]);
    case 'curly-array':
      return built([sequence(expr.items.map(result))], ([items]) => ['array', items.map((item) => [item])]);
    case 'map': {
      const keys = expr.entries.map(([key]) => atomized(scope.compile(key, scope)));
      const checked = keys.map((key) => (isNative(key) ? counted(key, '', 'The key of a map') : key));
      return built([...checked, ...expr.entries.map(([, value]) => result(value))], toMap);
    }
    default: {
      const part = scope.compile(expr, scope);
      return isNative(part) ? native({ ...part, type: 'described' }, [part], part.closure!) : part;
    }
  }
}

function built(operands: readonly Part[], build: (values: Description[][]) => Description): Part {
  const closures = operands.map(allOf);
  return (
    operands.find((operand) => !isNative(operand)) ??
    native({ type: 'described', isMany: false }, operands, (item, run) =>
      build(closures.map((closure) => closure(item, run) as Description[])),
    )
  );
}

/** The keys come first, and then their values. */
function toMap(operands: Description[][]): Description {
  const count = operands.length / 2;
  const seen = new Set<string>();
  const entries = operands.slice(0, count).map(([key], i): [Atom, Description[]] => {
    if (seen.size === seen.add(`${typeof key} ${textOf(key)}`).size) throw duplicateKey(textOf(key));
    return [key as Atom, operands[count + i]];
  });
  return ['map', entries];
}
