// The quoted parts of declarations: entity values and external IDs.
import { quote } from '../../errors.js';
import { isPublicId, normalizeSpace, referencedCharacter } from '../../xml/characters.js';
import { isName } from '../../xml/name-rules.js';
import type { Locate } from '../problems/reporter.js';
import type { Scanner } from './scanner.js';

interface ExternalId {
  readonly publicId: string | null;
  readonly systemId: string | null;
}

/** Reads `SYSTEM …` or `PUBLIC …`; `null` if neither is next. Only a notation may have a public ID alone. */
export function parseExternalId(scanner: Scanner, isNotation = false): ExternalId | null {
  const keyword = scanner.keyword(['SYSTEM', 'PUBLIC']);
  if (keyword === null) return null;
  scanner.requireSpace();
  if (keyword === 'SYSTEM') return { publicId: null, systemId: scanner.literal() };
  const locate = scanner.here();
  const literal = scanner.literal();
  if (!isPublicId(literal))
    scanner.fail(`The public ID ${quote(literal)} holds a character that is not allowed there`, locate);
  const publicId = normalizeSpace(literal);
  const hasSpace = scanner.space();
  if (isNotation && !scanner.atLiteral()) return { publicId, systemId: null };
  if (!hasSpace) scanner.expected('whitespace and a system ID');
  return { publicId, systemId: scanner.literal() };
}

/** Reads an entity's value. Character and parameter references are expanded now; general ones when it is used. */
export function parseEntityValue(scanner: Scanner): string {
  const locate = scanner.here();
  return expand(scanner.literal(), scanner, locate);
}

function expand(text: string, scanner: Scanner, locate: Locate): string {
  const { entities } = scanner;
  return text.replace(/([&%])(?:([^&%;]*);)?/g, (reference, mark: string, body = '') => {
    const character = mark === '&' ? referencedCharacter(body, entities.xml11) : null;
    if (character !== null) return character;
    if (!isName(body)) scanner.fail(`${quote(reference)} in this entity value is not a legal reference`, locate);
    if (mark === '&') return reference;
    if (!scanner.frame.isExternal)
      scanner.fail('In the internal subset, an entity value cannot refer to a parameter entity', locate);
    const found = scanner.parameterEntity(body, locate, !entities.dtd.isIncomplete);
    if (found === null) return '';
    const inner = found.external?.source.text.slice(found.external.start) ?? found.entity.value!;
    entities.enter(found.entity, inner.length, locate);
    const value = expand(inner, scanner, locate);
    entities.leave(found.entity);
    return value;
  });
}
