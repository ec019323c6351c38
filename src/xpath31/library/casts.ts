// The casts that fontoxpath lacks or gets wrong.
import { normalizeSpace } from '../../xml/characters.js';
import { isQualifiedName, splitQualifiedName } from '../../xml/name-rules.js';
import { STANDARD_PREFIXES } from '../compile/names.js';
import type { Evaluation } from '../evaluation.js';
import { failure } from '../failure.js';
import { cannotCast } from '../values/numbers.js';
import { computed, scripted, type Definition, type Family } from './definition.js';

/** The URI and the name, given a way to find the URI of a prefix. */
export function resolveName(text: string, uriOf: (prefix: string) => string | null): [uri: string, name: string] {
  const name = normalizeSpace(text);
  if (!isQualifiedName(name)) throw cannotCast(text, 'QName');
  const [prefix] = splitQualifiedName(name);
  const uri = uriOf(prefix);
  if (uri === null) throw failure('FONS0004', `The prefix of the name ${name} is not bound`);
  return [uri, name];
}

function uriIn({ outside }: Evaluation, prefix: string): string | null {
  return outside.prefix(prefix) ?? STANDARD_PREFIXES.get(prefix) ?? null;
}

const PARAMETER = '$value as xs:anyAtomicType?';
const IS_TEXT = '(. instance of xs:string or . instance of xs:untypedAtomic)';

function listOf(type: string): Definition {
  return scripted(
    '$value as xs:string?',
    `$value ! (if (normalize-space(.)) then tokenize(.) else '') ! xs:${type}(.)`,
  );
}

export const CAST_FUNCTIONS: Family = {
  'own:cast-QName': scripted(PARAMETER, '$value ! (if (. instance of xs:QName) then . else own:name-in-scope(.))'),
  'own:castable-QName': scripted(
    '$values',
    `$values ! (. instance of xs:QName or (${IS_TEXT} and own:is-name-in-scope(string(.))))`,
  ),
  'own:cast-numeric': scripted(PARAMETER, '$value ! (if (. instance of xs:numeric) then . else xs:double(.))'),
  'own:cast-hexBinary': scripted(
    PARAMETER,
    '$value ! engine:hexBinary(if (. instance of xs:base64Binary) then own:base64-to-hex(string(.)) else own:upper-hex(.))',
  ),
  'own:cast-base64Binary': scripted(
    PARAMETER,
    `$value ! engine:base64Binary(
      if (. instance of xs:hexBinary) then own:hex-to-base64(string(.))
      else if (${IS_TEXT}) then replace(., '\\s', '')
      else .)`,
  ),
  'own:cast-NMTOKENS': listOf('NMTOKEN'),
  'own:cast-IDREFS': listOf('IDREF'),
  'own:cast-ENTITIES': listOf('ENTITY'),
  'own:cast-error': computed('text? -> boolean?', (text?: string) => {
    if (text !== undefined) throw cannotCast(text, 'error');
  }),

  'own:name-in-scope': computed('string -> QName', function (text: string) {
    return resolveName(text, (prefix) => uriIn(this, prefix));
  }),
  'own:is-name-in-scope': computed('string -> boolean', function (text: string) {
    const name = normalizeSpace(text);
    return isQualifiedName(name) && uriIn(this, splitQualifiedName(name)[0]) !== null;
  }),
  /** fontoxpath compares the text of binaries. */
  'own:upper-hex': scripted('$value', `$value ! (if (${IS_TEXT}) then upper-case(.) else .)`),
  'own:base64-to-hex': computed('string -> string', (base64: string) =>
    Array.from(atob(base64), (byte) => byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')).join(''),
  ),
  'own:hex-to-base64': computed('string -> string', (hex: string) =>
    btoa(hex.replace(/../g, (digits) => String.fromCharCode(parseInt(digits, 16)))),
  ),
};
