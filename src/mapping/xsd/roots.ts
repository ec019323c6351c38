import { illegalArgument } from '../../arguments.js';
import { groupBy } from '../../plain-data/records.js';
import type { ElementDeclaration, Schema } from '../../xsd/components.js';
import { expanded, nameFrom, type Name } from '../../xsd/names.js';

const MOST_NAMED = 12;

/** The global elements that a document can have as its root, and their keys. */
export class Roots {
  /** Those that the option `root` names, or else all but those of the built-in schemas. */
  readonly list: readonly ElementDeclaration[];
  readonly isChosen: boolean;
  private byLocal: ReadonlyMap<string, readonly ElementDeclaration[]>;

  constructor(
    private readonly schema: Schema,
    chosen: string | readonly string[] | null,
  ) {
    const all = [...schema.elements.values()];
    const own = all.filter(({ source }) => !source!.document.isBuiltIn);
    this.byLocal = groupBy(all, ({ name }) => name.local);
    this.isChosen = chosen !== null;
    this.list = chosen === null ? own : [...new Set([chosen].flat().map((key) => this.chosen(key, own)))];
    // The chosen roots have the first claim to the short keys.
    if (this.isChosen) this.byLocal = groupBy([...this.list, ...all], ({ name }) => name.local);
  }

  /** Of two roots that differ only by namespace, the first has its local name as its key. */
  keyOf(name: Name): string {
    return this.byLocal.get(name.local)?.[0].name.uri === name.uri ? name.local : expanded(name);
  }

  nameOf(key: string): Name {
    return this.byLocal.get(key)?.[0].name ?? nameFrom(key, '');
  }

  /** Whether the option `root` rules out a root of this name. */
  excludes(name: Name): boolean {
    return this.isChosen && !this.list.includes(this.schema.elements.get(expanded(name))!);
  }

  /** The message for a root that is not among these. */
  noSuchRoot(): string {
    const keys = this.list.map(({ name }) => this.keyOf(name));
    return `${this.isChosen ? 'The option root' : 'The schema'} has no such root${among(keys)}`;
  }

  private chosen(key: string, own: readonly ElementDeclaration[]): ElementDeclaration {
    const declaration = this.schema.elements.get(expanded(this.nameOf(key)));
    if (declaration !== undefined) return declaration;
    const keys = own.map(({ name }) => this.keyOf(name));
    throw illegalArgument('The option root', `a global element of the schema (${listed(keys)})`, key);
  }
}

/** The end of a message that names the keys that there are. */
export function among(keys: readonly string[]): string {
  return keys.length === 0 ? '' : `: it has ${listed(keys)}`;
}

function listed(keys: readonly string[]): string {
  return (keys.length > MOST_NAMED ? [...keys.slice(0, MOST_NAMED), '…'] : keys).join(', ');
}
