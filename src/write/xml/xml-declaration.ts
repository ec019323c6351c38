// Changes to an XML declaration whose spelling is kept. Each function takes all that comes up to its end: a byte
// order mark, a declaration, both or neither.
import { UTF_8 } from '../../encoding/unicode.js';

const ENCODING = /(encoding\s*=\s*["'])([^"']*)/;
const STANDALONE = /(\s+standalone\s*=\s*["'])(yes|no)(["'])/;

export function declaredEncoding(declaration: string): string | null {
  return ENCODING.exec(declaration)?.[2] ?? null;
}

/** `lineEnd` follows a declaration that has to be added. */
export function declaringEncoding(declaration: string, label: string, lineEnd: string): string {
  if (ENCODING.test(declaration)) return declaration.replace(ENCODING, `$1${label}`);
  if (label.toUpperCase() === UTF_8.name) return declaration;
  if (declaration.includes('<')) return declaration.replace(/(["'])[\d.]+\1/, `$& encoding=$1${label}$1`);
  return `${declaration}<?xml version="1.0" encoding="${label}"?>${lineEnd}`;
}

export function declaredStandalone(declaration: string): boolean | null {
  const word = STANDALONE.exec(declaration)?.[2];
  return word === undefined ? null : word === 'yes';
}

export function declaringStandalone(declaration: string, standalone: boolean | null, lineEnd: string): string {
  if (standalone === null) return declaration.replace(STANDALONE, '');
  const word = standalone ? 'yes' : 'no';
  if (STANDALONE.test(declaration)) return declaration.replace(STANDALONE, `$1${word}$3`);
  if (declaration.includes('<')) return declaration.replace(/(["'])(?=\s*\?>)/, `$1 standalone=$1${word}$1`);
  return `${declaration}<?xml version="1.0" standalone="${word}"?>${lineEnd}`;
}
