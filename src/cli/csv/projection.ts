// Works out which parts of a document the columns can read, so that the rest is dropped while streaming. A record is
// always whole, and its ancestors always have their attributes. For the record <line> in /orders/order/line:
//
//   @sku, ../@id, name(..)     nothing more
//   ../customer/name           every <customer> outside the records, with all that it holds
//   string(..), ../*, //x      the whole document
//
// Where it cannot tell, it keeps more, which costs only memory.
import { spell, type AxisStep, type Call, type Expr } from '../../xpath31/syntax/ast.js';

export interface Projection {
  /** The local names of the elements to keep outside the records. */
  readonly names: ReadonlySet<string>;
  /** Whether a column may read nodes that it does not name, so that nothing can be dropped. */
  readonly keepsAll: boolean;
  /** Whether a column asks with `last()` how many records there are. */
  readonly needsCount: boolean;
}

/** What an expression may give: values and nodes with all their content, ancestors of the record, or the document. */
type Selection = 'complete' | 'ancestor' | 'document';

interface Scope {
  readonly context: Selection;
  /** Whether `last()` counts the records here, as it does outside predicates and steps. */
  readonly isOutermost: boolean;
  readonly variables: ReadonlyMap<string, Selection>;
}

/** These functions read no node's content. */
const SHALLOW_FUNCTIONS = `name local-name namespace-uri node-name count boolean not exists empty lang base-uri
  document-uri in-scope-prefixes namespace-uri-for-prefix position last true false`.split(/\s+/);
/** These may read any part of the tree, whatever their arguments. */
const GLOBAL_FUNCTIONS = ['id', 'idref', 'element-with-id', 'root', 'path', 'function-lookup'];
const SET_OPERATORS = ['union', 'intersect', 'except'];

export function projectionOf(columns: readonly Expr[]): Projection {
  const analysis = new Analysis();
  for (const column of columns) analysis.read(column, { context: 'complete', isOutermost: true, variables: new Map() });
  return analysis;
}

/** For `--in-memory`. */
export const WHOLE_DOCUMENT: Projection = { names: new Set(), keepsAll: true, needsCount: false };

function focusOn(context: Selection, { variables }: Scope): Scope {
  return { context, isOutermost: false, variables };
}

class Analysis implements Projection {
  readonly names = new Set<string>();
  keepsAll = false;
  needsCount = false;

  /** For an expression whose value is used, which for a node is all the text below it. */
  read(expr: Expr | null, scope: Scope): Selection {
    return expr === null || this.select(expr, scope) === 'complete' ? 'complete' : this.keepAll();
  }

  private readAll(exprs: readonly (Expr | null)[], scope: Scope): Selection {
    for (const expr of exprs) this.read(expr, scope);
    return 'complete';
  }

  private select(expr: Expr, scope: Scope): Selection {
    switch (expr.kind) {
      case 'literal':
        return 'complete';
      case 'context':
        return scope.context;
      case 'variable':
        return scope.variables.get(spell(expr.name)) ?? 'ancestor';
      case 'path':
        return expr.steps.reduce<Selection>(
          (context, step) =>
            step.kind === 'step'
              ? this.step(step, focusOn(context, scope))
              : this.select(step, focusOn(context, scope)),
          expr.start === 'root' ? 'document' : this.select(expr.start, scope),
        );
      case 'filter':
      case 'simple-map': {
        const context = this.select(expr.base, scope);
        const each = this.select(expr.each, focusOn(context, scope));
        return expr.kind === 'filter' ? context : each;
      }
      case 'for':
      case 'let':
      case 'some':
      case 'every': {
        const variables = new Map(scope.variables).set(spell(expr.name), this.select(expr.source, scope));
        return this.select(expr.body, { ...scope, variables });
      }
      case 'if':
        this.select(expr.test, scope);
        return this.selectAll([expr.then, expr.otherwise], scope);
      case 'sequence':
        return this.selectAll(expr.items, scope);
      case 'operation':
        if (SET_OPERATORS.includes(expr.operator)) return this.selectAll(expr.operands, scope);
        if (expr.operator !== 'and' && expr.operator !== 'or') return this.readAll(expr.operands, scope);
        this.selectAll(expr.operands, scope);
        return 'complete';
      case 'call':
        return this.call(expr, scope);
      case 'function':
        return this.read(expr.body, scope);
      case 'dynamic-call':
        return this.readAll([expr.callee, ...expr.args], scope);
      case 'square-array':
      case 'curly-array':
        return this.readAll(expr.items, scope);
      case 'map':
        return this.readAll(expr.entries.flat(), scope);
      case 'lookup':
        return this.readAll([expr.base, expr.key], scope);
      case 'cast':
      case 'castable':
      case 'instance':
      case 'treat':
        return this.read(expr.operand, scope);
      case 'reference':
        return this.keepAll();
    }
  }

  private selectAll(exprs: readonly Expr[], scope: Scope): Selection {
    const selections = exprs.map((expr) => this.select(expr, scope));
    return selections.every((selection) => selection === 'complete') ? 'complete' : 'ancestor';
  }

  private call({ name: { local }, args }: Call, scope: Scope): Selection {
    if (local === 'last' && scope.isOutermost) this.needsCount = true;
    if (GLOBAL_FUNCTIONS.includes(local)) return this.keepAll();
    // A function with no arguments may take the context node for one.
    if (!SHALLOW_FUNCTIONS.includes(local)) return this.readAll(args.length > 0 ? args : [{ kind: 'context' }], scope);
    for (const arg of args) if (arg !== null) this.select(arg, scope);
    return 'complete';
  }

  private step(step: AxisStep, scope: Scope): Selection {
    const context = this.alongAxis(step, scope.context);
    for (const predicate of step.predicates) this.select(predicate, focusOn(context, scope));
    return context;
  }

  private alongAxis({ axis, test }: AxisStep, from: Selection): Selection {
    if (axis === 'self') return from;
    if (axis === 'attribute' || axis === 'namespace') return 'complete';
    if (axis === 'parent' || axis === 'ancestor' || axis === 'ancestor-or-self') return 'ancestor';
    if (from === 'complete' && (axis === 'child' || axis.startsWith('descendant'))) return 'complete';
    if (axis !== 'child' || test.kind !== 'name' || test.name.local === '*' || test.name.prefix === '*') {
      return this.keepAll();
    }
    if (from === 'document') return 'ancestor';
    this.names.add(test.name.local);
    return 'complete';
  }

  private keepAll(): Selection {
    this.keepsAll = true;
    return 'complete';
  }
}
