// `xsl:key` and `key()`. The table of a key is made on its first use in a validation.
import { quote } from '../../errors.js';
import { topOf } from '../../model/navigation.js';
import type { StoredNode } from '../../model/stored.js';
import { Frame, type Validation } from './frame.js';
import { Matcher } from './matching.js';
import type { Alternative, Query } from './query-binding.js';
import type { Scope } from './scope.js';

interface Definition {
  readonly alternatives: readonly Alternative[];
  readonly use: Query;
}

/** `null` while it is being made. */
type Table = Map<string, StoredNode[]> | null;

export class Keys {
  private readonly scopes = new Map<string, Scope[]>();
  private readonly matchers = new Map<string, Matcher<Definition>>();

  /** All keys are declared before any is compiled, since one may use another. */
  declare(scope: Scope): void {
    scope.source.children();
    scope.source.refuse('collation', 'composite');
    const name = scope.expandedName(scope.source.required('name'));
    this.scopes.set(name, [...(this.scopes.get(name) ?? []), scope]);
  }

  compile(): void {
    for (const [name, scopes] of this.scopes) {
      const definitions = scopes.map((scope) => ({ alternatives: scope.pattern('match'), use: scope.query('use') }));
      this.matchers.set(name, new Matcher(definitions));
    }
  }

  /** The expanded name of a key that exists. `scope` is that of the call. */
  check(written: string, scope: Scope): string {
    const name = scope.expandedName(written);
    if (this.scopes.has(name)) return name;
    throw scope.source.invalid(`No <xsl:key> has the name ${quote(written)}`);
  }

  /** The nodes in the tree of `near` that have one of the values, in document order. */
  find(
    written: string,
    values: readonly string[],
    near: StoredNode,
    scope: Scope,
    validation: Validation,
  ): StoredNode[] {
    const matcher = this.matchers.get(this.check(written, scope))!;
    const tables = validation.global.once(matcher, () => new Map<StoredNode, Table>());
    const top = topOf(near);
    if (!tables.has(top)) {
      tables.set(top, null);
      try {
        tables.set(top, tableOf(matcher, top, validation));
      } catch (error) {
        tables.delete(top);
        throw error;
      }
    }
    const table = tables.get(top);
    if (!table) throw scope.source.invalid(`The key ${quote(written)} is defined in terms of itself`);
    if (values.length === 1) return table.get(values[0]) ?? [];
    return validation.run.sort(values.flatMap((value) => table.get(value) ?? []));
  }
}

function tableOf(matcher: Matcher<Definition>, top: StoredNode, validation: Validation): Table {
  const table = new Map<string, StoredNode[]>();
  matcher.walk(top, (node, candidates) => {
    const frame = new Frame(node, validation);
    for (const [alternative, { use }] of candidates) {
      for (const value of alternative.matches(frame) ? use.keys(frame) : []) {
        const nodes = table.get(value);
        if (nodes === undefined) table.set(value, [node]);
        else if (nodes.at(-1) !== node) nodes.push(node);
      }
    }
  });
  return table;
}
