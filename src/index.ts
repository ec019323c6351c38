/**
 * A dom4j-style XML object model. Start with `DocumentHelper`, `SAXReader` or `editFile`.
 *
 * @module dom4ts
 */
import { lossless } from './document-helper.js';
import { legacyEncodings, multiByteCodecs } from './encoding/lazy-codecs.js';
import loaders from './lazy-loaders.cjs';
import { xpath31 } from './model/upward-links.js';
import { scanner } from './read/drivers/choose-reader.js';
import { recordDocument } from './read/observers/source-recorder.js';
import { TapeWriter } from './write/xml/tape-writer.js';
import { tapeWriterClass } from './write/xml/xml-serializer.js';
import { htmlEntities } from './xml/html-entities.js';

scanner.provide(loaders.scanner);
tapeWriterClass.provide(() => TapeWriter);
xpath31.provide(loaders.xpath31);
legacyEncodings.provide(loaders.legacyEncodings);
multiByteCodecs.provide(loaders.multiByteCodecs);
htmlEntities.provide(loaders.htmlEntities);
lossless.provide(() => recordDocument);

export * from './core.js';
