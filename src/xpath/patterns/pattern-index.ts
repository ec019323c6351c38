import type { StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { ANY_KIND } from './analysis.js';

/** The kind and the local name of the nodes that a pattern can match. `ANY_KIND` and `null` stand for any. */
export interface PatternKey {
  readonly kind: number;
  readonly name: string | null;
}

/** Finds the few rules that could match a node, so that the others are not tried. */
export class PatternIndex<Rule> {
  private readonly keys: readonly PatternKey[];
  private readonly names: ReadonlySet<string | null>;
  /** By kind and then by name, filled as nodes are met. Names that no pattern has share the entry `null`. */
  private readonly lists: Map<string | null, readonly Rule[]>[] = [];

  constructor(
    private readonly rules: readonly Rule[],
    keyOf: (rule: Rule) => PatternKey,
  ) {
    this.keys = rules.map(keyOf);
    this.names = new Set(this.keys.map(({ name }) => name));
  }

  /** The rules whose key fits `node`, in the order in which they were given. */
  candidates(node: StoredNode): readonly Rule[] {
    const kind = node._kind;
    const name = kind === Kind.Element || kind === Kind.Attribute ? node._name._local : node.getName();
    const lists = (this.lists[kind] ??= new Map());
    return lists.get(name) ?? this.select(lists, kind, this.names.has(name) ? name : null);
  }

  private select(lists: Map<string | null, readonly Rule[]>, kind: Kind, name: string | null): readonly Rule[] {
    let list = lists.get(name);
    if (list === undefined) {
      const fits = (key: PatternKey): boolean =>
        (key.kind === ANY_KIND || asInXPath(key.kind) === asInXPath(kind)) && (key.name ?? name) === name;
      lists.set(name, (list = this.rules.filter((_, i) => fits(this.keys[i]))));
    }
    return list;
  }
}

function asInXPath(kind: Kind): Kind {
  return kind === Kind.CDATA ? Kind.Text : kind;
}
