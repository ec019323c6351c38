// The ways between a caller's trees and a transformation's own.
//
//   <r> <a>x<![CDATA[y]]></a> </r>  with  <xsl:strip-space elements="r"/>  is read as  <r><a>xy</a></r>
//
// The caller's tree stays as it is.
import { cursorAt, walk, type Cursor, type CursorHandler } from '../../../model/cursor.js';
import { namespacesInScope } from '../../../model/namespaces/scope.js';
import { childrenOf, documentOf, isTextual, nextBelow } from '../../../model/navigation.js';
import type { Document } from '../../../model/nodes.js';
import type { StoredBranch, StoredElement, StoredLeaf } from '../../../model/stored.js';
import { copyNode } from '../../../tree/copy.js';
import { DocumentFactory } from '../../../tree/document-factory.js';
import { linkDocType, unlinkChild } from '../../../tree/links.js';
import { codePointLabel, findIllegalCharacter, isWhitespace } from '../../../xml/characters.js';
import { Kind } from '../../../xml/kind.js';
import type { QName } from '../../../xml/qname.js';
import { XSLTException } from '../../errors.js';
import { TreeBuilder } from './builder.js';
import type { Root } from './nodes.js';

/** Whether text that is only whitespace is dropped from the elements with this name (§3.4). */
export type StripsSpace = (name: QName) => boolean;

/** An element becomes the root element of a document of its own. */
export function toSourceTree(top: StoredBranch, stripsSpace: StripsSpace | null): Root {
  const reader = new SourceReader(stripsSpace);
  for (const part of top._kind === Kind.Document ? childrenOf(top) : [top]) {
    const cursor = cursorAt(part);
    walk(cursor, cursor, reader);
  }
  const root = reader.builder.finish();
  const document = documentOf(top);
  root._systemId = document?._systemId ?? null;
  // The DTD knows the ID attributes and the unparsed entities.
  if (document?._docType) linkDocType(root, copyNode(document._docType, DocumentFactory.getInstance()), null);
  return root;
}

class SourceReader implements CursorHandler {
  readonly builder = new TreeBuilder();
  private text = '';
  /** For each open element, whether `xml:space="preserve"` is in force, and whether its whitespace is stripped. */
  private readonly preserves: boolean[] = [];
  private readonly strips: boolean[] = [];

  constructor(private readonly stripsSpace: StripsSpace | null) {}

  open(element: Cursor): boolean {
    const { builder } = this;
    const isTop = builder.isAtRoot;
    this.flushText();
    builder.startElement(element.name(), null);
    const declared = isTop ? namespacesInScope(element.node as StoredElement) : element.declarations();
    for (let i = 0; i < declared.length; i++) builder.namespace(declared[i]);
    let preserves = !isTop && this.preserves[this.preserves.length - 1];
    for (let at = element.firstAttribute(); at !== null; at = element.nextAttribute(at)) {
      const name = element.attributeName(at);
      const value = element.attributeValue(at);
      builder.attribute(name, value, true);
      if (name._qualified === 'xml:space') preserves = value === 'preserve';
    }
    this.preserves.push(preserves);
    this.strips.push(!preserves && this.stripsSpace !== null && this.stripsSpace(element.name()));
    return true;
  }

  close(): void {
    this.flushText();
    this.preserves.pop();
    this.strips.pop();
    this.builder.endElement();
  }

  leaf(cursor: Cursor): void {
    if (cursor.kind === Kind.Text || cursor.kind === Kind.CDATA) return void (this.text += cursor.text());
    const leaf = cursor.leaf();
    if (leaf._kind === Kind.Entity) return void (this.text += textOf(leaf));
    this.flushText();
    if (leaf._kind === Kind.Instruction) this.builder.instruction(leaf._target, leaf._text);
    else this.builder.comment(leaf._text);
  }

  private flushText(): void {
    const { text, strips } = this;
    if (text === '') return;
    this.text = '';
    if (strips.length > 0 && !(strips[strips.length - 1] && isWhitespace(text))) this.builder.text(text);
  }
}

/** The text of a text node, a CDATA section or an entity, which must have been loaded. */
export function textOf(leaf: StoredLeaf): string {
  if (leaf._kind !== Kind.Entity || leaf._hasText) return leaf._text;
  const problem = `The entity &${leaf._entityName}; in ${leaf.getParent()!.getPath()} was not loaded`;
  const advice = 'give the reader an entityResolver';
  throw new XSLTException('RESOURCE_NOT_LOADED', { problem, advice, option: 'entityResolver' });
}

/** A result as an ordinary document. This uses `result` up. */
export function toDocument(result: Root): Document {
  const children = childrenOf(result);
  const roots = children.filter((child) => child._kind === Kind.Element).length;
  const texts = children.filter(isTextual);
  if (roots !== 1 || !texts.every((text) => isWhitespace(text._text))) {
    const reason = roots === 1 ? 'it has text outside its root' : `it has ${roots} root elements`;
    const message = `The result of the stylesheet is not an XML document (${reason}): use transformToString`;
    throw new XSLTException('NOT_A_DOCUMENT', message);
  }
  texts.forEach(unlinkChild);
  for (let at = result._first; at !== null; at = nextBelow(at, result)) {
    if (at._kind !== Kind.Element) checkCharacters(at._text);
    else for (let each = at._firstAttribute; each !== null; each = each._next) checkCharacters(each._text);
  }
  return copyNode(result, DocumentFactory.getInstance());
}

/** A parameter or a function can bring in what XML cannot hold. */
export function checkCharacters(text: string): string {
  const at = findIllegalCharacter(text);
  if (at < 0) return text;
  const message = `The result of the stylesheet has ${codePointLabel(text.charCodeAt(at))}, which XML cannot hold`;
  throw new XSLTException('TRANSFORM_FAILED', message, { specCode: 'SERE0006' });
}
