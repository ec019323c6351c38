// Expanded names, and how keys and messages spell them.
import { Namespace, type Attribute, type Element } from '../index.js';

export const XML = Namespace.XML_NAMESPACE.getURI();

/** The kinds of global components. A name means one component in each (XML Schema Part 1, §2.5). */
export type SymbolSpace = 'element' | 'attribute' | 'type' | 'group' | 'attributeGroup';

export interface Name {
  readonly uri: string;
  readonly local: string;
}

/** `{uri}local`, which no two names share. */
export function expanded({ uri, local }: Name): string {
  return uri === XML ? `xml:${local}` : `{${uri}}${local}`;
}

/** The local name alone if it is in the namespace `around`, and else the expanded one. */
export function shortened(name: Name, around: string): string {
  return name.uri === around ? name.local : expanded(name);
}

/** The inverse of `shortened`. */
export function nameFrom(text: string, around: string): Name {
  if (text.startsWith('xml:')) return { uri: XML, local: text.slice('xml:'.length) };
  const end = text.startsWith('{') ? text.lastIndexOf('}') : -1;
  return { uri: end < 0 ? around : text.slice(1, end), local: text.slice(end + 1) };
}

/** The prefix, or `''`, and the local name. */
export function splitQName(text: string): [string, string] {
  const colon = text.indexOf(':');
  return [text.slice(0, Math.max(colon, 0)), text.slice(colon + 1)];
}

/** What a QName in a value means on the element `at`; `null` if its prefix is not bound. */
export function resolveQName(text: string, at: Element): Name | null {
  const [prefix, local] = splitQName(text);
  const namespace = at.getNamespaceForPrefix(prefix);
  return namespace && { uri: namespace.getURI(), local };
}

export function nameOf(node: Element | Attribute): Name {
  return { uri: node.getNamespaceURI(), local: node.getName() };
}

/** That of what the schema's element `kind` defines. */
export function symbolSpaceOf(kind: string): SymbolSpace {
  return kind === 'simpleType' || kind === 'complexType' ? 'type' : (kind as SymbolSpace);
}

/** An element's name as messages show it. */
export function tagOf({ uri, local }: Name): string {
  return `<${local}>${uri === '' ? '' : ` in the namespace ${uri}`}`;
}

/** Advice on an element that has the right local name in the wrong namespace. */
export function namespaceHint(declared: Name): string {
  return `: it has ${tagOf(declared)}${declared.uri === '' ? ' in no namespace' : ''}`;
}
