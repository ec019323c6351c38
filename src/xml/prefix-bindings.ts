import { Namespace } from './namespace.js';

/** What a prefix stands for around the markup that is read or written. */
export type OuterScope = (prefix: string) => Namespace | null;

const SPARE_PREFIXES = 64;

/** The prefixes in force while a document is read or written from start to end. Each operation takes constant time. */
export class PrefixBindings {
  /** Held apart from the others because nearly every element asks for it. */
  defaultNamespace = Namespace.NO_NAMESPACE;
  private readonly prefixed = new Map<string, Namespace | undefined>([['xml', Namespace.XML_NAMESPACE]]);
  private readonly undo: { depth: number; prefix: string; hidden: Namespace | undefined }[] = [];
  private outer: ((prefix: string) => Namespace | undefined) | null = null;
  private depth = 0;
  private depthOfLastBinding = -1;

  get(prefix: string): Namespace | undefined {
    return prefix === '' ? this.defaultNamespace : (this.prefixed.get(prefix) ?? this.outer?.(prefix));
  }

  /** For markup that stands in an element. Only the prefixes that it uses are looked up, each once. */
  inherit(scope: OuterScope): void {
    const known = new Map<string, Namespace | undefined>();
    this.defaultNamespace = scope('') ?? Namespace.NO_NAMESPACE;
    this.outer = (prefix) => {
      if (!known.has(prefix)) known.set(prefix, scope(prefix) ?? undefined);
      return known.get(prefix);
    };
  }

  /** Begins an element. */
  open(): void {
    this.depth++;
  }

  /** Binds a prefix until the current element ends. */
  bind(namespace: Namespace): void {
    const prefix = namespace._prefix;
    this.undo.push({
      depth: this.depth,
      prefix,
      hidden: prefix === '' ? this.defaultNamespace : this.prefixed.get(prefix),
    });
    this.depthOfLastBinding = this.depth;
    this.put(prefix, namespace);
  }

  /** Ends an element. */
  close(): void {
    while (this.depthOfLastBinding === this.depth) {
      const { prefix, hidden } = this.undo.pop()!;
      this.put(prefix, hidden);
      this.depthOfLastBinding = this.undo.at(-1)?.depth ?? -1;
    }
    this.depth--;
  }

  private put(prefix: string, namespace: Namespace | undefined): void {
    if (prefix === '') this.defaultNamespace = namespace!;
    else this.prefixed.set(prefix, namespace);
    // Deleting a key and adding it again, many times, is slow in a large Map. So unbound prefixes go in batches.
    if (this.prefixed.size > 2 * this.undo.length + SPARE_PREFIXES) {
      for (const [each, bound] of this.prefixed) if (bound === undefined) this.prefixed.delete(each);
    }
  }
}
