// The elements of XSLT 1.0 with their attributes (Appendix B), and what only later versions have.
import { isWhitespace } from '../../../xml/characters.js';
import { XSLT } from '../../../xml/uris.js';
import { DynamicError, USE_SAXON } from '../errors.js';
import type { Instruction } from '../runtime/control.js';
import type { Content, StyleElement } from './element.js';

const table = (rows: Record<string, string>): ReadonlyMap<string, readonly string[]> =>
  new Map(Object.entries(rows).map(([name, attributes]) => [name, attributes.split(' ')]));

const STYLESHEET = 'id extension-element-prefixes exclude-result-prefixes version';

export const INSTRUCTIONS = table({
  'apply-imports': '',
  'apply-templates': 'select mode',
  attribute: 'name namespace',
  'call-template': 'name',
  choose: '',
  comment: '',
  copy: 'use-attribute-sets',
  'copy-of': 'select',
  element: 'name namespace use-attribute-sets',
  fallback: '',
  'for-each': 'select',
  if: 'test',
  message: 'terminate',
  number: 'level count from value format lang letter-value grouping-separator grouping-size',
  'processing-instruction': 'name',
  text: 'disable-output-escaping',
  'value-of': 'select disable-output-escaping',
  variable: 'name select',
});

export const DECLARATIONS = table({
  'attribute-set': 'name use-attribute-sets',
  'decimal-format':
    'name decimal-separator grouping-separator infinity minus-sign NaN percent per-mille zero-digit digit ' +
    'pattern-separator',
  import: 'href',
  include: 'href',
  key: 'name match use',
  'namespace-alias': 'stylesheet-prefix result-prefix',
  output:
    'method version encoding omit-xml-declaration standalone doctype-public doctype-system cdata-section-elements ' +
    'indent media-type',
  param: 'name select',
  'preserve-space': 'elements',
  'strip-space': 'elements',
  template: 'match name priority mode',
  variable: 'name select',
});

const ELEMENTS = new Map([
  ...INSTRUCTIONS,
  ...DECLARATIONS,
  ...table({
    otherwise: '',
    sort: 'select lang data-type order case-order',
    stylesheet: STYLESHEET,
    transform: STYLESHEET,
    when: 'test',
    'with-param': 'name select',
  }),
]);

const ON_LITERAL_ELEMENTS = ['version', 'exclude-result-prefixes', 'extension-element-prefixes', 'use-attribute-sets'];

/** Forwards-compatible processing would ignore these, and give a wrong result without a word. */
const LATER_ATTRIBUTES = new Set(
  `as collation copy-namespaces default-collation default-mode expand-text ordinal required select separator start-at
  tunnel use-character-maps use-when xpath-default-namespace`.split(/\s+/),
);
const LATER_DECLARATIONS = ['accumulator', 'import-schema', 'mode', 'use-package'];

export function isKnownElement({ xsl }: StyleElement): boolean {
  return ELEMENTS.has(xsl!);
}

/** Whether an element that XSLT 1.0 does not allow at the top level can be passed over there (§2.5). */
export function isIgnorable(element: StyleElement): boolean {
  const changesResult = element.version >= 2 && LATER_DECLARATIONS.includes(element.xsl!);
  return element.isForwardsCompatible && !changesResult;
}

export function notInVersion1(what: string, specCode: string): DynamicError {
  return new DynamicError(`${what} is not in XSLT 1.0: ${USE_SAXON}`, specCode);
}

/** The fault in the attributes of an XSLT element or a literal result element, or `null`. */
export function faultInAttributes(element: StyleElement): DynamicError | null {
  const known = element.xsl === null ? ON_LITERAL_ELEMENTS : ELEMENTS.get(element.xsl)!;
  for (let at = element.node._firstAttribute; at !== null; at = at._next) {
    const { _local: local, _namespace: namespace, _qualified: name } = at._name;
    if (namespace._uri !== (element.xsl === null ? XSLT : '') || known.includes(local)) continue;
    if (LATER_ATTRIBUTES.has(local) && (element.version >= 2 || !element.isForwardsCompatible)) {
      return notInVersion1(`The attribute ${name} of ${element.name}`, 'XTSE0090');
    }
    // §7.1.1 only says that a literal result element does not copy these.
    if (element.xsl === null || element.module.isLibrary) continue;
    if (!element.isForwardsCompatible) return new DynamicError(`${element.name} has no attribute ${name}`, 'XTSE0090');
  }
  return null;
}

export function checkAttributes(element: StyleElement): void {
  const fault = faultInAttributes(element);
  if (fault !== null) throw element.invalid(fault.reason, fault.specCode);
}

/** Refuses a reference to a template or an attribute set that is not there; in a library, only when it is reached. */
export function missing(element: StyleElement, what: string, specCode: string): Instruction {
  if (!element.module.isLibrary) throw element.invalid(`There is no ${what}`, specCode);
  return () => {
    throw element.invalid(`There is no ${what}`, specCode);
  };
}

/** The error for an element that is unknown, or that stands in the wrong place. */
export function misplaced(element: StyleElement, place: string): Error {
  const isUnknown = element.xsl !== null && !isKnownElement(element);
  const reason = isUnknown ? notInVersion1(element.name, '').reason : `${element.name} cannot stand ${place}`;
  return element.invalid(reason, 'XTSE0010');
}

/** The XSLT elements with this name at the start of the content, and what follows them. */
export function splitLeading(element: StyleElement, name: string): [StyleElement[], Content[]] {
  const content = element.content();
  const leading: StyleElement[] = [];
  let end = 0;
  for (const [i, child] of content.entries()) {
    if (typeof child === 'string' ? !isWhitespace(child) : child.xsl !== name) break;
    if (typeof child === 'string') continue;
    checkAttributes(child);
    leading.push(child);
    end = i + 1;
  }
  return [leading, content.slice(end)];
}
