// Attributes are a linked list. An element with very many gets an index, so that loops over them stay linear.
import type { Namespace } from '../../xml/namespace.js';
import { attributesOf } from '../navigation.js';
import { extrasOf, type StoredAttribute, type StoredElement } from '../stored.js';

const MANY = 32;
const NONE: readonly StoredAttribute[] = [];

/** To be called after a walk past `count` attributes of `element`. */
export function walkedAttributes(element: StoredElement, count: number): void {
  if (count > MANY) extrasOf(element).attributeIndex ??= new AttributeIndex(element);
}

export function attributeCount(element: StoredElement): number {
  const index = element._extras?.attributeIndex;
  if (index) return index.count;
  let count = 0;
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) count++;
  walkedAttributes(element, count);
  return count;
}

/** The attribute at `position`, or `null`. */
export function attributeAt(element: StoredElement, position: number): StoredAttribute | null {
  const index = element._extras?.attributeIndex;
  if (index && position > MANY) return index.at(position);
  let attribute = element._firstAttribute;
  let count = 0;
  for (; attribute !== null && count !== position; attribute = attribute._next) count++;
  walkedAttributes(element, count);
  return attribute;
}

/** Follows every change that tree/links.ts makes to the list. */
export class AttributeIndex {
  private readonly byLocalName = new Map<string, StoredAttribute[]>();
  private readonly byPrefix = new Map<string, { namespace: Namespace; count: number }>();
  /** The attribute before each one; under `null`, the last. */
  private readonly previous = new Map<StoredAttribute | null, StoredAttribute | null>();
  private list: StoredAttribute[] | null;

  constructor(private readonly element: StoredElement) {
    this.list = attributesOf(element);
    this.list.forEach((attribute, i, all) => {
      this.previous.set(attribute, all[i - 1] ?? null);
      this.named(attribute);
    });
    this.previous.set(null, this.list.at(-1) ?? null);
  }

  get count(): number {
    return this.previous.size - 1;
  }

  at(position: number): StoredAttribute | null {
    return (this.list ??= attributesOf(this.element))[position] ?? null;
  }

  before(next: StoredAttribute | null): StoredAttribute | null {
    return this.previous.get(next)!;
  }

  /** In no particular order. */
  withLocalName(name: string): readonly StoredAttribute[] {
    return this.byLocalName.get(name) ?? NONE;
  }

  namespaceOf(prefix: string): Namespace | null {
    return this.byPrefix.get(prefix)?.namespace ?? null;
  }

  prefixedNamespaces(): Namespace[] {
    return Array.from(this.byPrefix.values(), ({ namespace }) => namespace).filter(({ _prefix }) => _prefix !== '');
  }

  /** Called after `attribute` is linked. */
  added(attribute: StoredAttribute, previous: StoredAttribute | null): void {
    this.previous.set(attribute, previous).set(attribute._next, attribute);
    if (attribute._next === null) this.list?.push(attribute);
    else this.list = null;
    this.named(attribute);
  }

  /** Called before `attribute` is unlinked. */
  removing(attribute: StoredAttribute): void {
    this.previous.set(attribute._next, this.before(attribute)).delete(attribute);
    if (attribute._next === null) this.list?.pop();
    else this.list = null;
    this.losingName(attribute);
  }

  named(attribute: StoredAttribute): void {
    const { _local: local, _namespace: namespace } = attribute._name;
    if (!this.byLocalName.get(local)?.push(attribute)) this.byLocalName.set(local, [attribute]);
    this.byPrefix.set(namespace._prefix, { namespace, count: (this.byPrefix.get(namespace._prefix)?.count ?? 0) + 1 });
  }

  losingName(attribute: StoredAttribute): void {
    const { _local: local, _namespace: namespace } = attribute._name;
    const sameNamed = this.byLocalName.get(local)!;
    sameNamed.splice(sameNamed.indexOf(attribute), 1);
    if (sameNamed.length === 0) this.byLocalName.delete(local);
    if (--this.byPrefix.get(namespace._prefix)!.count === 0) this.byPrefix.delete(namespace._prefix);
  }
}
