import { DocumentException } from '../../errors.js';
import type { ResponseLike } from './chunks.js';

/** Refuses a response whose status is not 2xx, and returns the charset of its Content-Type, or `null`. */
export function checkResponse(response: ResponseLike, systemId: string | null): string | null {
  const { status, statusText } = response;
  if (status < 200 || status > 299) {
    response.body
      ?.getReader()
      .cancel()
      .catch(() => {});
    throw new DocumentException('HTTP_STATUS', `The server answered ${`${status} ${statusText}`.trim()}`, { systemId });
  }
  return /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(response.headers.get('content-type') ?? '')?.[1] ?? null;
}
