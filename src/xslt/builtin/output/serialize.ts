// Writes a result tree by one of the three output methods (XSLT 1.0 §16).
import type { Encoding } from '../../../encoding/encoding.js';
import { findEncoding } from '../../../encoding/encodings.js';
import { UTF_8 } from '../../../encoding/unicode.js';
import { WriteException } from '../../../errors.js';
import { stringValue } from '../../../model/navigation.js';
import type { Bytes } from '../../../write/outputs.js';
import { isWhitespace } from '../../../xml/characters.js';
import { Kind } from '../../../xml/kind.js';
import { encodeResult } from '../../encode.js';
import { XSLTException } from '../../errors.js';
import type { Root } from '../tree/nodes.js';
import { HtmlOutput } from './html.js';
import type { OutputSettings } from './settings.js';
import { XmlOutput } from './xml.js';

export interface Serialized {
  readonly text: string;
  readonly toBytes: () => Bytes;
}

export function serialize(result: Root, settings: OutputSettings): Serialized {
  // A processor that lacks an encoding may write UTF-8. The result then declares that.
  const encoding = findEncoding(settings.encoding ?? 'UTF-8') ?? UTF_8;
  try {
    const text = write(result, settings, encoding);
    return { text, toBytes: () => encodeResult(text, encoding) };
  } catch (cause) {
    if (!(cause instanceof WriteException || cause instanceof RangeError)) throw cause;
    throw new XSLTException('TRANSFORM_FAILED', `The result cannot be written: ${cause.message}`, { cause });
  }
}

function write(result: Root, settings: OutputSettings, encoding: Encoding): string {
  const method = settings.method ?? defaultMethod(result);
  if (method === 'text') return stringValue(result);
  return new (method === 'html' ? HtmlOutput : XmlOutput)(settings, encoding).write(result);
}

function defaultMethod(result: Root): 'xml' | 'html' {
  for (let at = result._first; at !== null; at = at._next) {
    if (at._kind === Kind.Text && !isWhitespace(at._text)) break;
    if (at._kind !== Kind.Element) continue;
    return at._name._namespace._uri === '' && at._name._local.toLowerCase() === 'html' ? 'html' : 'xml';
  }
  return 'xml';
}
