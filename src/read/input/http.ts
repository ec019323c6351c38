import { findEncoding } from '../../encoding/encodings.js';
import { DocumentException } from '../../errors.js';
import {
  discard,
  guarded,
  isFetchRequest,
  isResponse,
  type ResponseLike,
  type StreamOptions,
  type StreamSource,
} from './chunks.js';
import { charsetOf } from './content-type.js';

const ACCEPT = 'application/xml, text/xml;q=0.9, */*;q=0.8';

export function fetchXML(url: string, options: StreamOptions): Promise<ResponseLike> {
  const request = { headers: { accept: ACCEPT }, signal: options.signal as AbortSignal };
  return guarded(() => fetch(url, request), { ...options, systemId: options.systemId ?? url });
}

/** Refuses a `Response` whose status is not 2xx. Returns the charset that an HTTP message names, or `null`. */
export function checkMessage(source: StreamSource, systemId: string | null): string | null {
  if (!isResponse(source)) return usableCharset(source);
  const { status, statusText } = source;
  if (status < 200 || status > 299) {
    discard(source);
    throw new DocumentException('HTTP_STATUS', `The server answered ${`${status} ${statusText}`.trim()}`, { systemId });
  }
  return charsetOf(source.headers.get('content-type') ?? '');
}

/** Uploads often come with a charset such as `binary`, so one that names no encoding is left to the document. */
function usableCharset(source: StreamSource): string | null {
  const header = isFetchRequest(source)
    ? source.headers.get('content-type')
    : (source as { headers?: Record<string, unknown> } | null)?.headers?.['content-type'];
  const charset = typeof header === 'string' ? charsetOf(header) : null;
  return charset !== null && findEncoding(charset) !== null ? charset : null;
}
