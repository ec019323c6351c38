import { quote } from '../../errors.js';
import type { StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { SpecError } from '../error.js';
import { inTypeScript, type Implementation, type FunctionTable } from './implementation.js';

const REFERENCE = /^([a-z][a-z\d+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/is;

/** By RFC 3986. `URL` would also escape characters and change the case of the host. */
function resolve(relative: string, base: string): string {
  const [, scheme, authority, path, query, fragment = ''] = REFERENCE.exec(relative)!;
  if (scheme !== undefined) return relative;
  const [, baseScheme = '', baseAuthority = '', basePath, baseQuery = ''] = REFERENCE.exec(base)!;
  const start = baseScheme + (authority ?? baseAuthority);
  if (authority === undefined && path === '') return start + basePath + (query ?? baseQuery) + fragment;
  const folder = baseAuthority !== '' && basePath === '' ? '/' : basePath.slice(0, basePath.lastIndexOf('/') + 1);
  const merged = authority !== undefined || path.startsWith('/') ? path : folder + path;
  return start + withoutDots(merged) + (query ?? '') + fragment;
}

/** A relative path keeps the `..` that it cannot take back, as `xml:base` may be relative to the end. */
function withoutDots(path: string): string {
  const segments = path.split('/');
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (segment === '..' && (kept.length === 0 || kept.at(-1) === '..')) kept.push(segment);
    else if (segment === '..' && !(kept.length === 1 && kept[0] === '')) kept.pop();
  }
  return kept.join('/') + (/^\.\.?$/.test(segments.at(-1)!) && kept.length > 0 ? '/' : '');
}

function baseOf(node: StoredNode): string | undefined {
  const bases: string[] = [];
  for (let at: StoredNode | null = node; at !== null; at = at._parent) {
    const own =
      at._kind === Kind.Element ? at.attributeValue('xml:base') : at._kind === Kind.Document ? at._systemId : null;
    if (own !== null) bases.push(own);
  }
  return bases.length === 0 || node._kind === Kind.Namespace
    ? undefined
    : bases.reduceRight((base, own) => resolve(own, base));
}

function escaping(unsafe: RegExp): Implementation {
  const escape = (character: string): string =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
    ).join('');
  return inTypeScript('string? -> string', (text: string = '') => text.replace(unsafe, escape));
}

export const URI_FUNCTIONS: FunctionTable = {
  'resolve-uri': inTypeScript('string?, string= -> anyURI?', (relative?: string, base?: string) => {
    if (relative === undefined || REFERENCE.exec(relative)![1] !== undefined) return relative;
    if (base === undefined)
      throw new SpecError('FONS0005', 'resolve-uri() needs a base, such as base-uri(), as its second argument');
    if (REFERENCE.exec(base)![1] === undefined)
      throw new SpecError('FORG0002', `The base ${quote(base)} is not an absolute URI`);
    if (/^[^/?#]*:|%(?![\da-f]{2})/i.test(relative))
      throw new SpecError('FORG0002', `${quote(relative)} is not a URI reference`);
    return resolve(relative, base);
  }),
  'base-uri': inTypeScript('node?=. -> anyURI?', (node?: StoredNode) => node && baseOf(node)),
  'document-uri': inTypeScript('node?=. -> anyURI?', (node?: StoredNode) =>
    node?._kind === Kind.Document ? baseOf(node) : undefined,
  ),
  'static-base-uri': inTypeScript('-> anyURI?', () => undefined),
  'encode-for-uri': escaping(/[^\w.~-]/gu),
  'iri-to-uri': escaping(/[^!-~]|[<>"{}|\\^`]/gu),
  'escape-html-uri': escaping(/[^ -~]/gu),
};
