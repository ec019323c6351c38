const PIECE = /([,;]?)((?:"(?:\\.|[^"\\])*"?|[^",;])*)/g;
const CHARSET = /^charset\s*=\s*(?:"((?:\\.|[^"\\])*)|(\S*))/i;

/**
 * The charset in a Content-Type header, or `null`. Repeated headers come joined by commas. As the Fetch standard has it,
 * the last type counts, and it keeps the charset of an earlier one that is the same.
 */
export function charsetOf(header: string): string | null {
  const types: { essence: string; charset: string | null }[] = [];
  for (const [, separator, piece] of `,${header}`.matchAll(PIECE)) {
    if (separator === ',') types.push({ essence: piece.trim().toLowerCase(), charset: null });
    if (separator !== ';') continue;
    const [, quoted, plain] = CHARSET.exec(piece.trim()) ?? [];
    types.at(-1)!.charset ??= (quoted?.replace(/\\(.)/g, '$1').trim() ?? plain) || null;
  }
  const usable = types.filter(({ essence, charset }) => essence !== '*/*' && (essence.includes('/') || charset));
  const run = usable.slice(usable.findLastIndex(({ essence }) => essence !== usable.at(-1)!.essence) + 1);
  return run.at(-1)?.charset ?? run[0]?.charset ?? null;
}
