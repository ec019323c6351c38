import type { Attribute, Element } from '../index.js';
import type { SchemaFiles } from './schema-files.js';

/** A `target` may be referred to like an `ID`, but is not known to be one, or is checked by libxml2. */
export type Role = 'ID' | 'target' | 'IDREF' | null;

/** What libxml2 leaves to us about the values of one type. */
export interface ValueType {
  /** Whether whitespace around the value means nothing, which libxml2 forgets for dates and others. */
  readonly collapses: boolean;
  readonly role: Role;
}

/** Calls `visit` for the typed attributes and text-only elements at and below `root`, in document order. */
export type Typing = (root: Element, visit: (node: Element | Attribute, type: ValueType) => void) => void;

/** A schema whose files are all loaded. */
interface LinkedSchema {
  /** The file that libxml2 starts with. */
  readonly entry: Element;
  /** Why a file that might only have been a copy of another is missing. It explains a failure to compile. */
  readonly omission?: Error;
  /** To be called only once libxml2 has found the schema sound. */
  typing(): Typing;
}

export interface Language {
  readonly validator: 'XsdValidator' | 'RelaxNGValidator';
  /** How deep a document's elements may nest. */
  readonly maxDepth: number;
  link(files: SchemaFiles): LinkedSchema;
}

/** The role of a value that may have any of these. */
export function commonRole(roles: readonly Role[]): Role {
  if (roles.includes('ID') || roles.includes('target')) return 'target';
  return roles.length > 0 && roles.every((role) => role === 'IDREF') ? 'IDREF' : null;
}

/** A name and its namespace as one key. */
export function keyOf(uri: string, name: string): string {
  return uri === '' ? name : `{${uri}}${name}`;
}

/** The key of a name that is written in a value on `element`. */
export function resolveName(written: string, element: Element, unprefixedURI: string): string {
  const [local, prefix] = written.trim().split(':').reverse();
  return keyOf(prefix === undefined ? unprefixedURI : (element.getNamespaceForPrefix(prefix)?.getURI() ?? ''), local);
}

/** The children that are in the schema's language, without foreign annotations. */
export function partsOf(element: Element, ...names: string[]): Element[] {
  const isWanted = (child: Element): boolean =>
    child.getNamespaceURI() === element.getNamespaceURI() && (names.length === 0 || names.includes(child.getName()));
  return element.elements().filter(isWanted);
}
