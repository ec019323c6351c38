import type { Encoding } from '../encoding/encoding.js';
import type { Bytes } from '../write/outputs.js';
import { codePointLabel } from '../xml/characters.js';
import { XSLTException } from './errors.js';

/** The bytes of a result, from either engine. */
export function encodeResult(result: string, encoding: Encoding): Bytes {
  const text = encoding.name === 'UTF-16' ? result.replace(/^\ufeff?/, '\ufeff') : result;
  for (const character of encoding.isUnicode ? [] : new Set(text)) {
    const codePoint = character.codePointAt(0)!;
    if (encoding.canEncode(codePoint)) continue;
    const problem = `The result has ${codePointLabel(codePoint)}, which ${encoding.name} lacks`;
    throw new XSLTException('TRANSFORM_FAILED', `${problem}: name another encoding in xsl:output`, {
      specCode: 'SERE0008',
    });
  }
  return encoding.encode(text) as Bytes;
}
