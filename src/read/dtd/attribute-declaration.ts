import { quote } from '../../errors.js';
import { collapseSpaces } from '../../xml/characters.js';
import { ATTRIBUTE_TYPES, type AttributeRule } from './dtd.js';
import type { Scanner } from './scanner.js';

/** Reads one attribute of an `<!ATTLIST>`. Unless it `counts`, the entities in its default are not looked up. */
export function parseAttributeRule(scanner: Scanner, declaredOutside: boolean, counts: boolean): AttributeRule {
  const locate = scanner.here();
  const name = scanner.name('an attribute name or ">"');
  scanner.requireSpace();
  const type =
    scanner.peek() === '('
      ? 'enumeration'
      : (scanner.keyword(ATTRIBUTE_TYPES) ?? scanner.expected('an attribute type'));
  if (type === 'NOTATION') scanner.requireSpace();
  const choices = type === 'enumeration' || type === 'NOTATION' ? parseChoices(scanner, type === 'NOTATION') : null;
  scanner.requireSpace();
  const mode = (['#REQUIRED', '#IMPLIED', '#FIXED'] as const).find((word) => scanner.accept(word)) ?? null;
  if (mode === '#FIXED') scanner.requireSpace();
  let value: string | null = null;
  if (mode === null || mode === '#FIXED') {
    const literal = scanner.literal();
    value = scanner.entities.attributeValue(
      counts ? literal : literal.replace(/&[^#&;<\s]+;/g, ''),
      locate,
      declaredOutside,
    );
    if (type !== 'CDATA') value = collapseSpaces(value);
  }
  return { name, type, choices, mode, value, declaredOutside, locate };
}

export function typeText({ type, choices }: AttributeRule): string {
  if (choices === null) return type;
  return `${type === 'NOTATION' ? 'NOTATION ' : ''}(${[...choices].join('|')})`;
}

function parseChoices(scanner: Scanner, areNames: boolean): Set<string> {
  const choices = new Set<string>();
  scanner.expect('(');
  do {
    scanner.space();
    const choice = areNames ? scanner.name() : scanner.nameToken();
    if (choices.has(choice))
      scanner.reporter.invalid(`${quote(choice)} is listed twice among these values`, scanner.here());
    choices.add(choice);
    scanner.space();
  } while (scanner.accept('|'));
  scanner.expect(')');
  return choices;
}
