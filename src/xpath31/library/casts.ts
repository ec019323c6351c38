// The casts that fontoxpath lacks or gets wrong.
import { quote } from '../../errors.js';
import { normalizeSpace } from '../../xml/characters.js';
import { isQualifiedName, splitQualifiedName } from '../../xml/name-rules.js';
import { STANDARD_PREFIXES } from '../compile/names.js';
import { SpecError } from '../error.js';
import type { Evaluation } from '../evaluation.js';
import { cannotCast } from '../values/numbers.js';
import { inTypeScript, inXPath, type Implementation, type FunctionTable } from './implementation.js';

/** The URI and the name, given a way to find the URI of a prefix. */
export function resolveName(text: string, uriOf: (prefix: string) => string | null): [uri: string, name: string] {
  const name = normalizeSpace(text);
  if (!isQualifiedName(name)) throw cannotCast(text, 'QName');
  const [prefix] = splitQualifiedName(name);
  const uri = uriOf(prefix);
  if (uri === null) throw new SpecError('FONS0004', `The prefix of the name ${name} is not bound`);
  return [uri, name];
}

function uriIn({ externals }: Evaluation, prefix: string): string | null {
  return externals.prefix(prefix) ?? STANDARD_PREFIXES.get(prefix) ?? null;
}

const PARAMETER = '$value as xs:anyAtomicType?';
const IS_TEXT = '(. instance of xs:string or . instance of xs:untypedAtomic)';

function listOf(type: string): Implementation {
  return inXPath('$value as xs:string?', `$value ! (if (normalize-space(.)) then tokenize(.) else '') ! xs:${type}(.)`);
}

export const CAST_FUNCTIONS: FunctionTable = {
  QName: inTypeScript('string?, string -> QName', (uri: string = '', name: string) => {
    if (!isQualifiedName(name)) throw new SpecError('FOCA0002', `${quote(name)} is not a legal name`);
    if (uri === '' && name.includes(':'))
      throw new SpecError('FOCA0002', `The name ${name} has a prefix, and so needs a URI`);
    return [uri, name];
  }),

  'internal:cast-QName': inXPath(
    PARAMETER,
    '$value ! (if (. instance of xs:QName) then . else internal:name-in-scope(.))',
  ),
  'internal:castable-QName': inXPath(
    '$values',
    `$values ! (. instance of xs:QName or (${IS_TEXT} and internal:is-name-in-scope(string(.))))`,
  ),
  'internal:cast-numeric': inXPath(PARAMETER, '$value ! (if (. instance of xs:numeric) then . else xs:double(.))'),
  'internal:cast-NMTOKENS': listOf('NMTOKEN'),
  'internal:cast-IDREFS': listOf('IDREF'),
  'internal:cast-ENTITIES': listOf('ENTITY'),
  'internal:cast-error': inTypeScript('text? -> boolean?', (text?: string) => {
    if (text !== undefined) throw cannotCast(text, 'error');
  }),

  'internal:name-in-scope': inTypeScript('string -> QName', function (text: string) {
    return resolveName(text, (prefix) => uriIn(this, prefix));
  }),
  'internal:is-name-in-scope': inTypeScript('string -> boolean', function (text: string) {
    const name = normalizeSpace(text);
    return isQualifiedName(name) && uriIn(this, splitQualifiedName(name)[0]) !== null;
  }),
};
