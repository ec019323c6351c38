import type { Type } from '../../../xsd/components.js';
import type { SchemaBinding } from '../schema-binding.js';

/** The names of the types of a whole document, as `parse` gives it and as `build` takes it. */
export const DOCUMENT_TYPE = 'DocumentData';
export const INPUT_TYPE = 'DocumentInput';

// A name that took in the names of all its owners would grow with the depth of nesting.
const LONGEST_OWNER = 40;

/** Gives each type a name that is a TypeScript identifier, and that no other has. Named types choose first. */
export class DefinitionNames {
  private readonly names = new Map<Type, string>();
  private readonly byId = new Map<string, string>();
  /** With the last number that made each distinct. */
  private readonly taken = new Map([[DOCUMENT_TYPE, 1]]);

  constructor({ schema: { ownTypes, elements } }: SchemaBinding, hasInput = false) {
    if (hasInput) this.fresh(INPUT_TYPE);
    for (const type of ownTypes) this.names.set(type, this.fresh(type.name!.local));
    for (const { type, name, source } of elements.values()) {
      if (type.name === null && !source!.document.isBuiltIn) this.suggest(type, name.local, '');
    }
  }

  has(type: Type): boolean {
    return this.names.has(type);
  }

  /** Names an anonymous type for its element, and for the type around it too if that name is taken. */
  suggest(type: Type, element: string, owner: string): void {
    if (this.names.has(type)) return;
    const own = identifier(element);
    const isClash = this.taken.has(own) && owner.length <= LONGEST_OWNER;
    this.names.set(type, this.fresh(isClash ? (owner ? owner + own : `${own}Element`) : own));
  }

  of(type: Type, owner: string): string {
    this.suggest(type, type.name?.local ?? 'Type', owner);
    return this.names.get(type)!;
  }

  /** A name such as `AnyAddress`. */
  variant(type: Type, prefix: string): string {
    const wanted = prefix + this.of(type, '');
    return this.shared(wanted, wanted);
  }

  /** The same name whenever `id` is the same. */
  shared(id: string, wanted: string): string {
    if (!this.byId.has(id)) this.byId.set(id, this.fresh(wanted));
    return this.byId.get(id)!;
  }

  fresh(wanted: string): string {
    const base = identifier(wanted);
    let name = base;
    while (this.taken.has(name)) name = `${base}${this.taken.set(base, this.taken.get(base)! + 1).get(base)}`;
    this.taken.set(name, 1);
    return name;
  }
}

/** `purchase-order` becomes `PurchaseOrder`. No keyword begins with a capital. */
function identifier(name: string): string {
  const words = name.split(/[^\p{L}\p{Nd}\p{Mn}\p{Mc}]+/u).filter(Boolean);
  const joined = words.map(([first, ...rest]) => first.toUpperCase() + rest.join('')).join('');
  return /^\p{L}/u.test(joined) ? joined : `_${joined}`;
}
