import type { Namespace } from '../../xml/namespace.js';

type Declarations<Value> = ReadonlyMap<string, Value>;

/**
 * An element's declarations together with those of its ancestors, as a streamed record has them. Many elements share the
 * outer ones, which are copied only if someone lists them all.
 */
export class InheritedDeclarations<Value = Namespace> implements Declarations<Value> {
  private merged: Declarations<Value> | null = null;

  /** `own` must not change afterwards. */
  constructor(
    readonly outer: InheritedDeclarations<Value> | null,
    readonly own: Declarations<Value>,
  ) {}

  get(prefix: string): Value | undefined {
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

  forEach(visit: (value: Value, prefix: string, map: Declarations<Value>) => void): void {
    this.all().forEach(visit);
  }

  keys(): MapIterator<string> {
    return this.all().keys();
  }

  values(): MapIterator<Value> {
    return this.all().values();
  }

  entries(): MapIterator<[string, Value]> {
    return this.all().entries();
  }

  [Symbol.iterator](): MapIterator<[string, Value]> {
    return this.entries();
  }

  private all(): Declarations<Value> {
    if (this.outer === null) return this.own;
    if (this.merged !== null) return this.merged;
    const layers = [this.own];
    for (let at: InheritedDeclarations<Value> | null = this.outer; at !== null; at = at.outer) layers.push(at.own);
    return (this.merged = new Map(layers.reverse().flatMap((layer) => [...layer])));
  }
}
