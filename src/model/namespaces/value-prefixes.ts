// Values use prefixes too: xsi:type="k:T", <faultcode>soap:Client</faultcode>, Requires="wps".
import { Kind } from '../../xml/kind.js';
import type { Namespace } from '../../xml/namespace.js';
import { isTypeAttribute } from '../../xml/schema-instance.js';
import { WSDL_1, XS } from '../../xml/uris.js';
import { nextBelow, ownText, parentElement } from '../navigation.js';
import type { StoredAttribute, StoredChild, StoredElement } from '../stored.js';
import { lookupPrefix, namespacesInScope, ownBinding } from './scope.js';

/** The attributes that list bare prefixes: in Office's markup compatibility, in XSLT and in XML signatures. */
const PREFIX_LISTS = new Set([
  'Ignorable',
  'Requires',
  'MustUnderstand',
  'exclude-result-prefixes',
  'extension-element-prefixes',
  'stylesheet-prefix',
  'result-prefix',
  'PrefixList',
]);
/** XML Schema and WSDL 1.1, and the attributes with which they refer to a definition by its qualified name. */
const SCHEMA_LANGUAGES = [XS, WSDL_1];
const NAME_REFERENCES = new Set(
  'type ref base itemType memberTypes substitutionGroup refer element message binding'.split(' '),
);
/** A run of name characters and colons, which may end in XPath's `k:*`. */
const WORD = /[-.:\p{L}\p{M}\p{N}_·]+\*?/gu;
const QUALIFIED = /^-*([^-:][^:]*):[\p{L}_*]/u;
const LARGE_SCOPE = 64;

/** The namespaces that the values at and below `top` take from its ancestors. */
export function inheritedByValues(top: StoredElement): Namespace[] {
  const parent = parentElement(top);
  // A look at the scope costs the depth, and a look at the values the size; a leaf starts with the latter.
  if (parent === null || (isTextOnly(top) && prefixesOn(top).length === 0)) return [];
  const canInherit = (prefix: string): boolean => prefix !== 'xml' && ownBinding(top, prefix) === null;
  // Knowing how many there are to find can end the search early, but a large scope is not worth listing for that.
  const most = hasLargeScope(parent)
    ? Infinity
    : namespacesInScope(parent).filter(({ _prefix }) => canInherit(_prefix)).length;
  const wanted = new Map<string, Namespace | null>();
  const found: Namespace[] = [];
  for (let node: StoredChild | null = top; node !== null && found.length < most; node = nextBelow(node, top)) {
    if (node._kind !== Kind.Element) continue;
    for (const prefix of prefixesOn(node)) {
      if (!wanted.has(prefix)) wanted.set(prefix, canInherit(prefix) ? lookupPrefix(parent, prefix) : null);
      const namespace = wanted.get(prefix);
      if (!namespace?._uri || isReboundBelow(top, node, namespace)) continue;
      wanted.set(prefix, null);
      found.push(namespace);
    }
  }
  return found;
}

/** What may be prefixes in the values of the elements below `top`. */
export function prefixesBelow(top: StoredElement): Set<string> {
  const prefixes = new Set<string>();
  for (let node = top._first; node !== null; node = nextBelow(node, top)) {
    if (node._kind === Kind.Element) for (const prefix of prefixesOn(node)) prefixes.add(prefix);
  }
  return prefixes;
}

function hasLargeScope(element: StoredElement): boolean {
  let count = 0;
  for (let at: StoredElement | null = element; at !== null; at = parentElement(at))
    count += at._extras?.declarations?.size ?? 0;
  return count > LARGE_SCOPE;
}

function isReboundBelow(top: StoredElement, element: StoredElement, { _prefix: prefix }: Namespace): boolean {
  let at = element;
  while (at !== top && ownBinding(at, prefix) === null) at = at._parent as StoredElement;
  return at !== top;
}

/** What may be prefixes in the element's own values; `''` is the default namespace. */
function prefixesOn(element: StoredElement): string[] {
  const prefixes: string[] = [];
  for (let at = element._firstAttribute; at !== null; at = at._next) prefixesIn(at, prefixes);
  return isTextOnly(element) ? prefixesInText(ownText(element), prefixes) : prefixes;
}

/** Adds those of one attribute to `prefixes`. */
export function prefixesIn(attribute: StoredAttribute, prefixes: string[] = []): string[] {
  const { _name: name, _text: text } = attribute;
  if (text.includes(':')) addPrefixes(text, prefixes);
  if (holdsNames(attribute)) {
    if (tokensOf(text).some((token) => !token.includes(':'))) prefixes.push('');
  } else if (PREFIX_LISTS.has(name._local)) {
    for (const token of tokensOf(text)) prefixes.push(token === '#default' ? '' : token);
  }
  return prefixes;
}

/** Adds those of an element's text to `prefixes`. */
export function prefixesInText(text: string, prefixes: string[] = []): string[] {
  if (text.includes(':')) addPrefixes(text, prefixes);
  return prefixes;
}

/** Whether the value is known to be qualified names, so that one with no prefix is in the default namespace. */
function holdsNames({ _name: name, _parent: element }: StoredAttribute): boolean {
  if (isTypeAttribute(name)) return true;
  return NAME_REFERENCES.has(name._qualified) && SCHEMA_LANGUAGES.includes(element?._name._namespace._uri ?? '');
}

function tokensOf(list: string): string[] {
  return list.match(/[^ \t\r\n]+/g) ?? [];
}

function addPrefixes(value: string, prefixes: string[]): void {
  for (const [word] of value.matchAll(WORD)) {
    // What follows an XPath axis is a name of its own.
    const prefix = QUALIFIED.exec(word.slice(word.includes('::') ? word.lastIndexOf('::') + 2 : 0))?.[1];
    if (prefix !== undefined) prefixes.push(prefix);
  }
}

function isTextOnly(element: StoredElement): boolean {
  let child = element._first;
  while (child !== null && child._kind !== Kind.Element) child = child._next;
  return child === null;
}
