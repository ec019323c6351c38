// The spelling of the nodes that are written in one piece.
import { WriteException, quote } from '../../errors.js';
import type { LeafData } from '../../model/cursor.js';
import { externalId } from '../../model/declarations.js';
import { documentOf } from '../../model/navigation.js';
import type { StoredDocType, StoredEntity } from '../../model/stored.js';
import { PREDEFINED_ENTITIES } from '../../xml/characters.js';
import { declaresHtmlEntities } from '../../xml/html-entities.js';
import { Kind } from '../../xml/kind.js';
import type { Escaper } from './escaper.js';

const SUBSET_PART = /<!--[^]*?-->|<\?[^]*?\?>|<![^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/g;
const LITERAL = /"[^"]*"|'[^']*'/g;
const HAS_VALUE_LITERALS = /^<!(?:ATTLIST|ENTITY\s+(?:%\s+)?\S+\s+["'])/;

/** `inDocument` says that the output is a whole document, in which every entity must be declared. */
export function leafMarkup(leaf: LeafData, escaper: Escaper, inDocument: boolean): string {
  switch (leaf._kind) {
    case Kind.Text:
      return escaper.text(leaf._text);
    case Kind.CDATA:
      return escaper.cdata(leaf._text);
    case Kind.Comment:
      return `<!--${escaper.literal(leaf._text, 'comment')}-->`;
    case Kind.Instruction:
      return `<?${escaper.literal(leaf._text === '' ? leaf._target : `${leaf._target} ${leaf._text}`, 'instruction')}?>`;
    case Kind.Entity:
      return entityMarkup(leaf, escaper, inDocument);
  }
}

export function referenceMarkup(entity: StoredEntity, escaper: Escaper): string {
  return `&${escaper.verbatim(entity._entityName, 'entity name')};`;
}

/** A reference where the DTD declares it or may do so; otherwise its text, if that is known. */
function entityMarkup(entity: StoredEntity, escaper: Escaper, inDocument: boolean): string {
  const name = entity._entityName;
  const document = documentOf(entity);
  const docType = document?._docType;
  if (
    (PREDEFINED_ENTITIES.has(name) && (!entity._hasText || PREDEFINED_ENTITIES.get(name) === entity._text)) ||
    docType?._dtd?.internalEntityNames.has(name)
  )
    return referenceMarkup(entity, escaper);
  const isFromHtml = docType?._dtd?.htmlEntities.get(name) === entity._text && declaresHtmlEntities(docType._publicId);
  if (entity._hasText && !(isFromHtml && inDocument && docType._systemId !== null && !document!._standalone))
    return escaper.text(entity._text);
  const hasOuterPart = docType != null && (docType._systemId !== null || docType._dtd?.hasParameterReferences);
  if (!inDocument || (hasOuterPart && !document!._standalone)) return referenceMarkup(entity, escaper);
  throw new WriteException(
    'UNDECLARED_ENTITY',
    `The entity ${quote(name)} is not declared in the document's DTD: give it a text with setText, or set a DOCTYPE that declares it`,
  );
}

export function docTypeMarkup(docType: StoredDocType, escaper: Escaper): string {
  const subset = docType._dtd?.internalSubset;
  return `${docTypeHead(docType, escaper)}${subset == null ? '' : ` [${subsetMarkup(subset, escaper)}]`}>`;
}

/** Up to the internal subset. */
export function docTypeHead(docType: StoredDocType, escaper: Escaper): string {
  const { _elementName: name, _publicId: publicId, _systemId: systemId } = docType;
  const id = publicId === null && systemId === null ? '' : ` ${externalId(publicId, systemId ?? '')}`;
  return escaper.literal(`<!DOCTYPE ${name}${id}`, 'DOCTYPE');
}

/** Entity values and attribute defaults can take references; the rest of a DTD cannot. */
function subsetMarkup(subset: string, escaper: Escaper): string {
  if (escaper.findUnwritable(subset) < 0) return subset;
  const escaped = subset.replace(SUBSET_PART, (part) => {
    const spelled = HAS_VALUE_LITERALS.test(part) ? part.replace(LITERAL, (text) => escaper.unencodable(text)) : part;
    return escaper.verbatim(spelled, 'DTD part');
  });
  return escaper.verbatim(escaped, 'DTD');
}
