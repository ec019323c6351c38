// The XML output method (XSLT 1.0 §16.1). A result need not be a document, and its text may be marked as raw, so the
// ordinary writer cannot take it.
import type { Encoding } from '../../../encoding/encoding.js';
import { WriteException, quote } from '../../../errors.js';
import { externalId } from '../../../model/declarations.js';
import type { StoredBranch, StoredElement, StoredInstruction, StoredLeaf } from '../../../model/stored.js';
import { TextBuffer } from '../../../write/sinks/text-buffer.js';
import { walkTree, type TreeHandler } from '../../../write/tree-walk.js';
import { Escaper } from '../../../write/xml/escaper.js';
import { VOID } from '../../../xml/html-elements.js';
import { Kind } from '../../../xml/kind.js';
import { declarationName } from '../../../xml/namespace.js';
import { expandedName } from '../names.js';
import { checkCharacters } from '../tree/convert.js';
import type { Root, TextNode } from '../tree/nodes.js';
import type { OutputSettings } from './settings.js';

const CHUNK_LENGTH = 8192;
/** Deeper levels are not indented further, so that the size of the output stays linear. */
const MAX_INDENTED_LEVELS = 40;
const LINE_BREAKS = Array.from({ length: MAX_INDENTED_LEVELS + 1 }, (_, level) => `\n${'  '.repeat(level)}`);

export class XmlOutput implements TreeHandler {
  protected text = '';
  protected readonly escaper: Escaper;
  /** For the root and each open element, whether its children stand on lines of their own. */
  private readonly hasLines: boolean[] = [];
  private hasElement = false;

  constructor(
    protected readonly settings: OutputSettings,
    protected readonly encoding: Encoding,
  ) {
    this.escaper = new Escaper({ encoding, xml11: settings.version === '1.1', maximum: Infinity });
  }

  write(result: Root): string {
    const isLaidOut = this.laysOutRoot(result);
    this.text = this.declaration();
    if (this.text !== '' && !holdsText(result)) this.text += '\n';
    this.hasLines.push(isLaidOut);
    const buffer = new TextBuffer();
    for (let top = result._first; top !== null; top = top._next) {
      for (let at = walkTree(top, top, this); at !== null; at = walkTree(top, at, this)) this.moveTo(buffer);
      if (isLaidOut) this.text += '\n';
    }
    this.moveTo(buffer);
    return buffer.takeText();
  }

  /** A string that is joined from many pieces keeps them all alive, so it is moved to a buffer now and then. */
  isFull(): boolean {
    return this.text.length >= CHUNK_LENGTH;
  }

  open(element: StoredElement): boolean {
    if (!this.hasElement) this.text += this.docType(element);
    this.hasElement = true;
    this.startLine();
    this.startTag(element);
    const ending = element._first === null ? this.emptyEnding(element) : null;
    this.text += ending ?? '>';
    if (ending === null) this.hasLines.push(this.laysOut(element, this.hasLines[this.hasLines.length - 1]));
    return ending === null;
  }

  close(element: StoredElement): void {
    if (this.hasLines.pop()) this.text += this.lineBreak();
    this.text += this.endTag(element);
  }

  leaf(leaf: StoredLeaf): void {
    if (leaf._kind === Kind.Text) {
      const isRaw = (leaf as StoredLeaf as TextNode)._isRaw;
      this.text += isRaw ? this.rawText(leaf._text) : this.characters(leaf._text, leaf._parent!);
      return;
    }
    this.startLine();
    if (leaf._kind === Kind.Instruction) this.text += this.instruction(leaf);
    else this.text += this.comment(leaf._text);
  }

  protected laysOutRoot(result: Root): boolean {
    return this.settings.indents === true && !holdsText(result);
  }

  protected declaration(): string {
    const { omitsDeclaration, version, standalone } = this.settings;
    if (omitsDeclaration) return '';
    const last = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
    return `<?xml version="${version === '1.1' ? version : '1.0'}" encoding="${this.encoding.name}"${last}?>`;
  }

  protected docType(root: StoredElement): string {
    return this.settings.systemId ? this.docTypeMarkup(root._name._qualified) : '';
  }

  protected docTypeMarkup(name: string): string {
    const { publicId, systemId } = this.settings;
    const early = [publicId, systemId].find((id) => id && this.endsDocType(id));
    if (early) throw new WriteException('UNWRITABLE', `The identifier ${quote(early)} would end the DOCTYPE early`);
    const id = externalId(publicId || null, systemId || null);
    return `<!DOCTYPE ${this.escaper.verbatim(`${name} ${id}`, 'DOCTYPE')}>\n`;
  }

  protected endsDocType(id: string): boolean {
    return id.includes('"') && id.includes("'");
  }

  /** Whitespace goes only where there is no text, and not below an element that has some. */
  protected laysOut(element: StoredElement, isParentLaidOut: boolean): boolean {
    return isParentLaidOut && !holdsText(element) && element.attributeValue('xml:space') !== 'preserve';
  }

  /** What follows the attributes of an empty element, or `null` if it is written like any other. */
  protected emptyEnding(element: StoredElement): string | null {
    // Browsers may read XHTML as HTML, where <script/> does not end.
    if (!this.settings.publicId?.startsWith('-//W3C//DTD XHTML')) return '/>';
    return VOID.has(element._name._local) ? ' />' : `>${this.endTag(element)}`;
  }

  protected endTag(element: StoredElement): string {
    return `</${element._name._qualified}>`;
  }

  protected attribute(name: string, value: string, _element: StoredElement): string {
    return ` ${this.name(name)}="${this.escaper.attribute(value, '"')}"`;
  }

  protected characters(text: string, parent: StoredBranch): string {
    const { cdataElements } = this.settings;
    const name = cdataElements?.size && parent._kind === Kind.Element ? parent._name : null;
    const isSection = name !== null && cdataElements!.has(expandedName(name._namespace._uri, name._local));
    return isSection ? this.escaper.cdata(text) : this.escaper.text(text);
  }

  protected comment(text: string): string {
    return `<!--${this.escaper.verbatim(checkCharacters(text), 'comment')}-->`;
  }

  protected instruction({ _target: target, _text: text }: StoredInstruction, end = '?>'): string {
    const content = text === '' ? target : `${target} ${checkCharacters(text)}`;
    return `<?${this.escaper.verbatim(content, 'instruction')}${end}`;
  }

  protected name(name: string): string {
    return this.escaper.isLimited ? this.escaper.verbatim(name, 'name') : name;
  }

  protected startLine(): void {
    if (this.hasLines.length > 1 && this.hasLines[this.hasLines.length - 1]) this.text += this.lineBreak();
  }

  private moveTo(buffer: TextBuffer): void {
    // UTF-8 has no bytes for half of a surrogate pair, which a parameter or a function can bring in.
    buffer.put(this.text.replace(/\p{Surrogate}/gu, checkCharacters));
    this.text = '';
  }

  private rawText(text: string): string {
    return this.encoding.isUnicode ? text : this.escaper.unencodable(text);
  }

  private startTag(element: StoredElement): void {
    let tag = `<${this.name(element._name._qualified)}`;
    for (const namespace of element._extras?.declarations?.values() ?? []) {
      tag += this.attribute(declarationName(namespace), namespace._uri, element);
    }
    for (let at = element._firstAttribute; at !== null; at = at._next) {
      tag += this.attribute(at._name._qualified, at._text, element);
    }
    this.text += tag;
  }

  protected lineBreak(): string {
    return LINE_BREAKS[Math.min(this.hasLines.length - 1, MAX_INDENTED_LEVELS)];
  }
}

export function holdsText(branch: StoredBranch): boolean {
  for (let at = branch._first; at !== null; at = at._next) if (at._kind === Kind.Text) return true;
  return false;
}
