// All that the other entry points use beyond the public API. Users cannot import it.
export { findEncoding } from '../encoding/encodings.js';
export { messageOf, quote } from '../errors.js';
export { originOf } from '../model/navigation.js';
export { escapeSet, literal } from '../names/character-classes.js';
export { codePointLabel, isWhitespace, normalizeSpace } from '../names/characters.js';
export { isNCName, isQualifiedName } from '../names/name-rules.js';
export { resolveSystemId } from './dtd/external-text.js';
export { declined, loadFailed, missingPeer, placeOf } from './engines/messages.js';
export { plainXML, rootOf, type Substitutes } from './engines/plain-xml.js';
