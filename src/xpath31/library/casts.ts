// The casts that fontoxpath lacks or gets wrong.
import { normalizeSpace } from '../../xml/characters.js';
import { isQualifiedName, splitQualifiedName } from '../../xml/name-rules.js';
import { STANDARD_PREFIXES } from '../compile/names.js';
import type { Evaluation } from '../evaluation.js';
import { SpecError } from '../error.js';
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
  'internal:cast-QName': inXPath(
    PARAMETER,
    '$value ! (if (. instance of xs:QName) then . else internal:name-in-scope(.))',
  ),
  'internal:castable-QName': inXPath(
    '$values',
    `$values ! (. instance of xs:QName or (${IS_TEXT} and internal:is-name-in-scope(string(.))))`,
  ),
  'internal:cast-numeric': inXPath(PARAMETER, '$value ! (if (. instance of xs:numeric) then . else xs:double(.))'),
  'internal:cast-hexBinary': inXPath(
    PARAMETER,
    `$value ! fonto:hexBinary(
      if (. instance of xs:base64Binary) then internal:base64-to-hex(string(.)) else internal:upper-hex(.))`,
  ),
  'internal:cast-base64Binary': inXPath(
    PARAMETER,
    `$value ! fonto:base64Binary(
      if (. instance of xs:hexBinary) then internal:hex-to-base64(string(.))
      else if (${IS_TEXT}) then replace(., '\\s', '')
      else .)`,
  ),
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
  /** fontoxpath compares the text of binaries. */
  'internal:upper-hex': inXPath('$value', `$value ! (if (${IS_TEXT}) then upper-case(.) else .)`),
  'internal:base64-to-hex': inTypeScript('string -> string', (base64: string) =>
    Array.from(atob(base64), (byte) => byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')).join(''),
  ),
  'internal:hex-to-base64': inTypeScript('string -> string', (hex: string) =>
    btoa(hex.replace(/../g, (digits) => String.fromCharCode(parseInt(digits, 16)))),
  ),
};
