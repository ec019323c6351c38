// Loads an external subset or entity through the user's resolver.
import { quote, type DocumentCode, type Hint, messageOf } from '../../errors.js';
import { codePointLabel } from '../../xml/characters.js';
import { ByteDecoder } from '../input/byte-decoder.js';
import { toChunk } from '../input/chunks.js';
import { SourceText } from '../problems/excerpts.js';
import type { Locate, Reporter } from '../problems/reporter.js';
import type { EntityResolver } from '../settings.js';

export interface ExternalText {
  readonly source: SourceText;
  /** Where the content begins, after any text declaration. */
  readonly start: number;
}

const S = '[ \\t\\n]';
const pair = (name: string, value: string): string => `${S}+${name}${S}*=${S}*(?:"(${value})"|'(${value})')`;
const TEXT_DECLARATION = new RegExp(
  `^<\\?xml(?:${pair('version', '1\\.\\d+')})?${pair('encoding', '[A-Za-z][\\w.-]*')}${S}*\\?>`,
);
const ILLEGAL_IN_1_0 = /[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ILLEGAL_IN_1_1 = /[^\t\n\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** A URL base follows the rules of URLs; any other base is taken for a path. */
export function resolveSystemId(systemId: string, base: string | null): string {
  if (base === null || /^[a-z][a-z\d+.-]*:/i.test(systemId)) return systemId;
  if (/^[a-z][a-z\d+.-]+:/i.test(base)) return URL.canParse(systemId, base) ? new URL(systemId, base).href : systemId;
  if (/^[/\\]/.test(systemId)) return systemId;
  const segments: string[] = [];
  for (const segment of [...base.split(/[/\\]/).slice(0, -1), ...systemId.split('/')]) {
    if (segment === '..' && segments.length > 0 && !['..', ''].includes(segments.at(-1)!)) segments.pop();
    else if (segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}

interface LoadRequest {
  readonly resolver: EntityResolver;
  readonly publicId: string | null;
  readonly systemId: string;
  readonly xml11: boolean;
  readonly sizeLimit: number;
  readonly reporter: Reporter;
  /** The place of the reference. */
  readonly locate: Locate;
}

/** The text with its line ends normalised and its characters checked; `null` if the resolver declines. */
export function loadExternalText(request: LoadRequest): ExternalText | null {
  const { systemId, xml11, reporter } = request;
  const input = askResolver(request);
  if (input === null) return null;
  if (input.length > request.sizeLimit) reporter.overLimit('size', `The size of ${systemId}`, request.locate);
  const raw = typeof input === 'string' ? input : decode(input, request);
  const source = new SourceText(normalizeLineEnds(raw.replace(/^\ufeff/, ''), xml11), systemId);
  const fail = (reason: string, offset: number): never =>
    reporter.fatal('NOT_WELL_FORMED', reason, () => source.describe(offset));
  const illegal = source.text.search(xml11 ? ILLEGAL_IN_1_1 : ILLEGAL_IN_1_0);
  if (illegal >= 0) fail(`${codePointLabel(source.text.charCodeAt(illegal))} is not allowed in XML`, illegal);
  if (!/^<\?xml[ \t\n?]/.test(source.text)) return { source, start: 0 };
  const declaration = TEXT_DECLARATION.exec(source.text);
  if (declaration === null || /^[^>]*[\x85\u2028]/.test(raw)) {
    return fail(
      'The declaration of an external entity must have an encoding, may have a version before it, and nothing else',
      0,
    );
  }
  if (!xml11 && (declaration[1] ?? declaration[2]) === '1.1')
    fail('An XML 1.0 document cannot use an XML 1.1 entity', 0);
  return { source, start: declaration[0].length };
}

function askResolver({ resolver, publicId, systemId, reporter, locate }: LoadRequest): string | Uint8Array | null {
  let result: unknown;
  try {
    result = resolver(publicId, systemId);
  } catch (cause) {
    const reason = messageOf(cause);
    return reporter.fatal('RESOLVER_FAILED', `Cannot load ${systemId}: ${reason}`, locate, cause);
  }
  if (result == null) return null;
  return (
    toChunk(result) ??
    reporter.fatal(
      'RESOLVER_FAILED',
      `The entityResolver must return text, bytes or null, not ${quote(result)}`,
      locate,
    )
  );
}

function decode(bytes: Uint8Array, { systemId, reporter }: LoadRequest): string {
  let text = '';
  const fail = (code: DocumentCode, reason: string | Hint): never => {
    const source = new SourceText(normalizeLineEnds(text, false), systemId);
    // The reader's encoding option does not reach an entity.
    const advice = 'name the right one in a declaration at its start, or supply the entity as text';
    return reporter.fatal(code, typeof reason === 'string' ? reason : `${reason.problem}: ${advice}`, () =>
      source.describe(source.text.length),
    );
  };
  new ByteDecoder(null, { text: (piece) => (text += piece), fail }).write(bytes, true);
  return text;
}

function normalizeLineEnds(text: string, xml11: boolean): string {
  return text.replace(xml11 ? /\r[\n\x85]?|[\x85\u2028]/g : /\r\n?/g, '\n');
}
