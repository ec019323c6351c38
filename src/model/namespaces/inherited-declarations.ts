import type { Namespace } from '../../xml/namespace.js';

type Declarations = ReadonlyMap<string, Namespace>;

/**
 * The declarations of a streamed element together with those of the ancestors that it has left. Many elements share the
 * outer ones, which are copied only if someone lists them all.
 */
export class InheritedDeclarations implements Declarations {
  private merged: Declarations | null = null;

  /** `own` must not change afterwards. */
  constructor(
    private readonly outer: InheritedDeclarations | null,
    private readonly own: Declarations,
  ) {}

  get(prefix: string): Namespace | undefined {
    let found = this.own.get(prefix);
    for (let at = this.outer; found === undefined && at !== null; at = at.outer) found = at.own.get(prefix);
    return found;
  }

  has(prefix: string): boolean {
    return this.get(prefix) !== undefined;
  }

  get size(): number {
    return this.all().size;
  }

  forEach(visit: (namespace: Namespace, prefix: string, map: Declarations) => void): void {
    this.all().forEach(visit);
  }

  keys(): MapIterator<string> {
    return this.all().keys();
  }

  values(): MapIterator<Namespace> {
    return this.all().values();
  }

  entries(): MapIterator<[string, Namespace]> {
    return this.all().entries();
  }

  [Symbol.iterator](): MapIterator<[string, Namespace]> {
    return this.entries();
  }

  private all(): Declarations {
    if (this.outer === null) return this.own;
    if (this.merged !== null) return this.merged;
    const layers = [this.own];
    for (let at: InheritedDeclarations | null = this.outer; at !== null; at = at.outer) layers.push(at.own);
    return (this.merged = new Map(layers.reverse().flatMap((layer) => [...layer])));
  }
}
