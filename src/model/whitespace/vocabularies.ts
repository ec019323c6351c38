// What DTDs and vocabularies say about whitespace, where XML alone would mistake text for layout.
import { BLOCK, HIDDEN, ONLY_BLOCKS, PREFORMATTED, TEXT_BLOCKS, VOID } from '../../xml/html-elements.js';
import { Kind } from '../../xml/kind.js';
import type { QName } from '../../xml/qname.js';
import { XHTML, XSLT } from '../../xml/uris.js';
import type { Cursor } from '../cursor.js';
import { documentOf } from '../navigation.js';
import type { StoredNode } from '../stored.js';
import { XML_SIGNATURE } from './signatures.js';

/** Local names. */
type Names = Pick<ReadonlySet<string>, 'has'>;

interface Vocabulary {
  /** The elements in and below which every character counts. */
  readonly verbatim?: Names;
  /** The elements for text, in which whitespace shows even if they hold nothing but elements. */
  readonly text?: Names;
  /** More of those, which stand in running text, so that whitespace shows around them too. */
  readonly inline?: Names;
}

const names = (list: string): Names => new Set(list.split(' '));
const allBut = (others: Names): Names => ({ has: (name) => !others.has(name) });

export const SVG = 'http://www.w3.org/2000/svg';

const DOCBOOK: Vocabulary = {
  verbatim: names('programlisting screen literallayout synopsis'),
  text: names('para simpara title subtitle titleabbrev term member'),
  inline: names('emphasis phrase literal code quote link ulink xref subscript superscript filename'),
};
const XLIFF: Vocabulary = { verbatim: names('source seg-source target') };
const OPEN_DOCUMENT: Vocabulary = { text: names('p h span a meta meta-field ruby-base') };
const TTML: Vocabulary = { text: names('p span') };
/** Most of TEI's elements may hold text, so this names those that may not. */
const TEI: Vocabulary = {
  text: allBut(
    names(
      'TEI teiCorpus teiHeader fileDesc titleStmt editionStmt publicationStmt seriesStmt notesStmt sourceDesc respStmt ' +
        'availability encodingDesc projectDesc editorialDecl refsDecl classDecl taxonomy category tagsDecl charDecl ' +
        'profileDesc langUsage textClass keywords particDesc correspDesc correspAction revisionDesc listChange ' +
        'text front body back group div div1 div2 div3 div4 div5 div6 div7 titlePage lg sp castList list table row ' +
        'figure facsimile surface standOff listBibl biblStruct analytic monogr imprint listPerson person listPlace ' +
        'place listOrg org listWit msDesc msIdentifier msContents msItem physDesc objectDesc history entry ' +
        'TEI.2 teiCorpus.2',
    ),
  ),
};

const BY_NAMESPACE = new Map<string, Vocabulary>([
  [
    XHTML,
    {
      verbatim: PREFORMATTED,
      text: { has: (name) => TEXT_BLOCKS.has(name) || !(BLOCK.has(name) || ONLY_BLOCKS.has(name)) },
    },
  ],
  [SVG, { text: names('text tspan textPath textArea flowRoot title desc style script') }],
  [XML_SIGNATURE, { verbatim: names('Signature SignedInfo') }],
  ['http://docbook.org/ns/docbook', DOCBOOK],
  ...['1.0', '1.1', '1.2', '2.0', '2.1', '2.2'].map(
    (version) => [`urn:oasis:names:tc:xliff:document:${version}`, XLIFF] as const,
  ),
  ['http://www.lisa.org/tmx14', { verbatim: names('seg') }],
  ['urn:oasis:names:tc:opendocument:xmlns:text:1.0', OPEN_DOCUMENT],
  ['http://openoffice.org/2000/text', OPEN_DOCUMENT],
  ['http://www.tei-c.org/ns/1.0', TEI],
  ['http://www.w3.org/ns/ttml', TTML],
  ['http://www.w3.org/2006/10/ttaf1', TTML],
  ['http://www.w3.org/2006/04/ttaf1', TTML],
  ['http://www.w3.org/2001/10/synthesis', { text: names('s w token emphasis prosody') }],
  ['http://www.gribuser.ru/xml/fictionbook/2.0', { text: names('p v subtitle text-author td th') }],
  [
    'http://www.w3.org/1999/XSL/Format',
    { inline: names('inline basic-link character page-number page-number-citation leader') },
  ],
]);

/** Vocabularies with no namespace, by a part of their DTDs' public IDs. */
const BY_PUBLIC_ID: readonly (readonly [string, Vocabulary])[] = [
  ['//DTD DocBook', DOCBOOK],
  ['-//TEI', TEI],
  [
    '//NLM//DTD',
    {
      verbatim: names('preformat code'),
      text: names('p title article-title subtitle label mixed-citation string-name aff'),
      inline: names('bold italic underline monospace sc sub sup'),
    },
  ],
  [
    '//DTD DITA',
    {
      verbatim: names('pre codeblock lines screen msgblock'),
      text: names('p title shortdesc cmd'),
      inline: names('b i u tt sub sup ph codeph term uicontrol'),
    },
  ],
];

/** With neither, TMX's segments, early XLIFF's and Android's strings are known by the names of their parents. */
const VERBATIM_BY_PARENT = new Map([
  ['seg', names('tuv')],
  ['source', names('trans-unit alt-trans')],
  ['target', names('trans-unit alt-trans')],
  ['string', names('resources')],
  ['item', names('plurals string-array')],
]);

/** Answers for the elements of one tree. */
export class Vocabularies {
  private readonly declaredMixed: ReadonlySet<string> | undefined;
  private readonly withoutNamespace: Vocabulary | undefined;

  /** `node` is any node of the tree. */
  constructor(node: StoredNode) {
    const docType = documentOf(node)?._docType;
    this.declaredMixed = docType?._dtd?.mixedElements;
    this.withoutNamespace = BY_PUBLIC_ID.find(([part]) => docType?._publicId?.includes(part))?.[1];
  }

  /** Whether every character in and below the element counts, as in `pre`. */
  isVerbatim(element: Cursor): boolean {
    const name = element.name();
    const vocabulary = this.vocabularyOf(name);
    const isListed =
      vocabulary === undefined
        ? name._namespace._uri === '' && VERBATIM_BY_PARENT.get(name._local)?.has(element.parent()?.name()._local ?? '')
        : vocabulary.verbatim?.has(name._local);
    return isListed === true && !isInStylesheet(element);
  }

  /** Whether the element is for text, so that whitespace in it shows even if it holds nothing but elements. */
  isTextElement(element: Cursor): boolean {
    return this.isForText(element.name()) && !isInStylesheet(element);
  }

  /** Whether whitespace that comes or goes between the element's children would change what is shown. */
  hasInlineContent(element: Cursor): boolean {
    return (this.isForText(element.name()) || this.holdsInlineRun(element)) && !isInStylesheet(element);
  }

  private vocabularyOf({ _namespace: { _uri: uri } }: QName): Vocabulary | undefined {
    return uri === '' ? this.withoutNamespace : BY_NAMESPACE.get(uri);
  }

  private isForText(name: QName): boolean {
    if (this.declaredMixed?.has(name._qualified)) return true;
    const vocabulary = this.vocabularyOf(name);
    return Boolean(vocabulary?.text?.has(name._local) || vocabulary?.inline?.has(name._local));
  }

  private holdsInlineRun(element: Cursor): boolean {
    const name = element.name();
    if (name._namespace._uri === XHTML) return !ONLY_BLOCKS.has(name._local) && holdsXhtmlRun(element);
    const vocabulary = this.vocabularyOf(name);
    if (vocabulary?.inline === undefined) return false;
    for (const child = element.children(); child.next();) {
      if (child.kind !== Kind.Element || this.vocabularyOf(child.name()) !== vocabulary) continue;
      if (vocabulary.inline.has(child.name()._local)) return true;
    }
    return false;
  }
}

/** A `div` or `li` may hold blocks or a run of inline elements. Beside a block, whitespace does not show. */
function holdsXhtmlRun(element: Cursor): boolean {
  let hasBlock = false;
  let followsInline = false;
  for (const child = element.children(); child.next();) {
    if (child.kind !== Kind.Element) continue;
    const name = child.name()._namespace._uri === XHTML ? child.name()._local : '';
    if (HIDDEN.has(name)) continue;
    const isBlock = BLOCK.has(name);
    if (followsInline && !isBlock) return true;
    hasBlock ||= isBlock;
    followsInline = !isBlock;
  }
  return followsInline && !hasBlock;
}

/** Whether an HTML parser would take `<name/>` for a start tag, and all that follows for its content. */
export function needsEndTag(name: QName): boolean {
  return name._namespace._uri === XHTML && !VOID.has(name._local);
}

/** Whether an HTML parser would not take `</name>` for an end tag. It reads `</br>` as a second break. */
export function forbidsEndTag(name: QName): boolean {
  return name._namespace._uri === XHTML && VOID.has(name._local);
}

/** XSLT drops the whitespace between the elements that it is to write, whatever their vocabulary. */
export function isInStylesheet(element: Cursor): boolean {
  for (let at: Cursor | null = element; at !== null; at = at.parent()) {
    if (at.name()._namespace._uri === XSLT) return true;
  }
  return false;
}
