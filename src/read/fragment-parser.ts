// Reads markup as if it stood in an element, by giving the tokenizer the mode that it has for an entity's text.
import { referencesIn } from '../lossless/record/text-spelling.js';
import type { Declaration } from '../model/declarations.js';
import { lookupPrefix } from '../model/namespaces/scope.js';
import { childrenOf, documentOf } from '../model/navigation.js';
import type { StoredChild, StoredDocument, StoredElement } from '../model/stored.js';
import type { DocumentFactory } from '../tree/document-factory.js';
import { factoryOf } from '../tree/factory-of.js';
import { unlinkChild } from '../tree/links.js';
import { codePointLabel, findIllegalCharacter } from '../xml/characters.js';
import { ContentReader } from './content/content-reader.js';
import { Tokenizer } from './content/tokenizer.js';
import { TreeBuilder } from './content/tree-builder.js';
import { Dtd } from './dtd/dtd.js';
import { Entities } from './dtd/entities.js';
import { TextSpellings } from './observers/text-spellings.js';
import { SourceText } from './problems/excerpts.js';
import { Reporter, type Locate, type LocateToken } from './problems/reporter.js';
import { defaultSettings } from './settings.js';

const WHOLE_DOCUMENT =
  'An element cannot hold an XML declaration or a DOCTYPE; read a whole document with parseText, and add its root';

/** Markup is always read strictly, so its errors do not point to `lenient`. */
class FragmentReporter extends Reporter {
  override repairable(problem: string): string {
    return problem;
  }
}

/** The nodes of `markup`, detached, as read with the prefixes, entities and factory that hold in `scope`. */
export function readFragment(markup: string, scope: StoredElement): StoredChild[] {
  const document = documentOf(scope);
  const settings = { ...defaultSettings(), documentFactory: factoryOf(scope) as DocumentFactory };
  const reporter = new FragmentReporter(settings);
  const source = new SourceText(markup.replace(/\r\n?/g, '\n'), null);
  const fail = (reason: string, offset: number): never =>
    reporter.fatal('NOT_WELL_FORMED', reason, () => source.describe(offset));
  const locate: LocateToken = (attribute) =>
    source.describe(attribute === undefined ? tokenizer.itemOffset : tokenizer.attributeStart(attribute).offset);

  if (/^\s*<(?:\?xml\s|!DOCTYPE)/.test(markup)) fail(WHOLE_DOCUMENT, source.text.indexOf('<'));
  const illegal = findIllegalCharacter(source.text);
  if (illegal >= 0) fail(`${codePointLabel(source.text.charCodeAt(illegal))} is not allowed in XML`, illegal);
  const dtd = document !== null && referencesIn(markup).length > 0 ? entitiesOf(document, locate) : new Dtd();
  const entities = new Entities(dtd, settings, reporter);
  entities.inputLength = markup.length;
  const builder = new TreeBuilder(settings);
  builder.document.clearContent();
  const content = new ContentReader(builder, entities, settings, reporter, locate);
  content.declaration(document?._version ?? '1.0', null, document?._standalone ?? null);
  content.inherit((prefix) => lookupPrefix(scope, prefix));
  const tokenizer = new Tokenizer({
    content,
    prolog: null,
    xml11: entities.xml11,
    tracksAttributes: false,
    fail: (reason, { offset }) => fail(reason, offset),
  });
  const spellings = document?._source && new TextSpellings(tokenizer, source.text, document._source);
  if (spellings) builder.observe(spellings);
  tokenizer.feed(source.text);
  tokenizer.finish();
  builder.flushText();
  spellings?.finish();

  dtd.htmlEntities.forEach((text, name) => document?._docType?._dtd?.htmlEntities.set(name, text));
  const nodes = childrenOf(builder.document);
  nodes.forEach(unlinkChild);
  return nodes;
}

/** A DTD with the document's general entities alone. Its attribute defaults apply to no new element. */
function entitiesOf({ _docType: docType }: StoredDocument, locate: Locate): Dtd {
  const dtd = new Dtd();
  if (docType === null) return dtd;
  const outside = docType.getExternalDeclarations();
  dtd.publicId = docType._publicId;
  dtd.systemId = docType._systemId;
  dtd.hasParameterReferences = docType._dtd?.hasParameterReferences ?? false;
  dtd.isIncomplete = outside.length === 0 && (dtd.systemId !== null || dtd.hasParameterReferences);
  const declare = (declaration: Declaration, declaredOutside: boolean): void => {
    if (declaration.type !== 'internal-entity' && declaration.type !== 'external-entity') return;
    const name = declaration.getName();
    if (dtd.generalEntities.has(name)) return;
    const external = declaration.type === 'external-entity' ? declaration : null;
    dtd.generalEntities.set(name, {
      name,
      declaredOutside,
      locate,
      value: declaration.type === 'internal-entity' ? declaration.getValue() : null,
      publicId: external?.getPublicID() ?? null,
      systemId: external?.getSystemID() ?? null,
      notation: external?.getNotationName() ?? null,
    });
  };
  for (const declaration of docType.getInternalDeclarations()) declare(declaration, false);
  for (const declaration of outside) declare(declaration, true);
  return dtd;
}
