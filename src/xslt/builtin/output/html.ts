// The HTML output method (XSLT 1.0 §16.2). An element in a namespace is written as XML.
import { attributeOf } from '../../../html/names.js';
import { ParserState } from '../../../html/parser-state.js';
import { UnescapedText } from '../../../html/unescaped-text.js';
import { childrenOf } from '../../../model/navigation.js';
import type { StoredBranch, StoredElement, StoredInstruction, StoredNode } from '../../../model/stored.js';
import { BLOCK, PREFORMATTED, VOID } from '../../../xml/html-elements.js';
import { Kind } from '../../../xml/kind.js';
import { XHTML } from '../../../xml/uris.js';
import type { Root } from '../tree/nodes.js';
import { XmlOutput, holdsText } from './xml.js';

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

const BOOLEAN_ATTRIBUTES = names(
  'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected',
);
const URI_ATTRIBUTES = names('action archive background cite classid codebase data href longdesc profile src usemap');

export class HtmlOutput extends XmlOutput {
  /** How many open elements keep their whitespace. */
  private preformatted = 0;
  private readonly state = new ParserState();

  override open(element: StoredElement): boolean {
    const name = htmlName(element);
    // The one that is written below replaces it, since only that is sure to name the right encoding.
    if (name === 'meta' && htmlName(element._parent!) === 'head' && declaresEncoding(element)) return false;
    this.state.enter(element);
    if (!super.open(element)) {
      this.state.leave();
      return false;
    }
    if (PREFORMATTED.has(name)) this.preformatted++;
    if (name === 'head') {
      const content = `${this.settings.mediaType ?? 'text/html'}; charset=${this.encoding.name}`;
      this.startLine();
      this.text += `<meta http-equiv="Content-Type"${this.attribute('content', content, element)}>`;
    }
    return true;
  }

  override close(element: StoredElement): void {
    if (PREFORMATTED.has(htmlName(element))) this.preformatted--;
    super.close(element);
    this.state.leave();
  }

  protected override laysOutRoot(result: Root): boolean {
    return this.settings.indents !== false && holdsOnlyBlocks(result);
  }

  protected override declaration(): string {
    return '';
  }

  protected override docType(): string {
    const { publicId, systemId, version } = this.settings;
    if (publicId || systemId) return this.docTypeMarkup('html');
    return parseFloat(version ?? '') === 5 ? '<!DOCTYPE html>\n' : '';
  }

  protected override endsDocType(id: string): boolean {
    return id.includes('>') || super.endsDocType(id);
  }

  /** Whitespace shows everywhere but between blocks. */
  protected override laysOut(element: StoredElement): boolean {
    const name = htmlName(element);
    const keepsSpace = this.settings.indents === false || this.preformatted > 0 || PREFORMATTED.has(name);
    return !keepsSpace && BLOCK.has(name) && holdsOnlyBlocks(element);
  }

  /** As in libxslt, lines are not indented, which would add half to the size of a large table. */
  protected override lineBreak(): string {
    return '\n';
  }

  protected override emptyEnding(element: StoredElement): string | null {
    const name = htmlName(element);
    if (name === 'head') return null;
    // An HTML parser takes "/>" for the end only in SVG and MathML.
    if (name === '') return element._name._namespace._uri === XHTML && !VOID.has(element._name._local) ? null : '/>';
    return `>${this.endTag(element)}`;
  }

  protected override endTag(element: StoredElement): string {
    const name = htmlName(element);
    return VOID.has(name) || name === 'isindex' ? '' : super.endTag(element);
  }

  protected override attribute(name: string, value: string, element: StoredElement): string {
    const elementName = htmlName(element);
    if (elementName === '') return super.attribute(name, value, element);
    const key = name.toLowerCase();
    if (BOOLEAN_ATTRIBUTES.has(key) && value.toLowerCase() === key) return ` ${name}`;
    const isURI = URI_ATTRIBUTES.has(key) || (key === 'name' && elementName === 'a');
    const text = isURI ? value.replace(/[\x7f-\ud7ff\ue000-\u{10ffff}]+/gu, encodeURIComponent) : value;
    // §16.2 leaves "&{" and "<" alone. But "</" could end a <noscript> or a <textarea> around this element.
    const escaped = text.replace(/&(?!\{)|"|<(?=\/)/g, (character) => this.escaper.attribute(character, '"'));
    return ` ${this.name(name)}="${this.escaper.unencodable(escaped)}"`;
  }

  protected override characters(text: string, parent: StoredBranch): string {
    const name = htmlName(parent) || xhtmlName(parent);
    // In SVG and MathML, a parser reads these two like any other element.
    if ((name !== 'script' && name !== 'style') || !this.state.readsRaw()) return this.escaper.text(text);
    const raw = this.withoutEndTags(name === 'script' ? withEndInSight(text) : text);
    if (this.state.mayReadMarkup()) new UnescapedText(this.state).checked(raw);
    return this.escaper.verbatim(raw, `text of <${name}>`);
  }

  /** To an HTML parser, "<!-->" and "<!--->" are whole comments. A space parts them, as §7.4 has it for "--". */
  protected override comment(text: string): string {
    return super.comment(this.withoutEndTags(text).replace(/^-?>/, ' $&'));
  }

  protected override instruction(instruction: StoredInstruction): string {
    return super.instruction(instruction, '>');
  }

  /** In JavaScript, JSON and CSS, "<\/" means the same in a string, and ends none of the open elements. */
  private withoutEndTags(text: string): string {
    const open = this.state.current.endedByText;
    return open.length === 0 ? text : text.replace(new RegExp(`</(?=${open.join('|')})`, 'gi'), '<\\/');
  }
}

/** After "<!--" and "<script" with no "-->", a parser skips the script's end tag. The escape suits JSON too. */
function withEndInSight(script: string): string {
  const start = script.indexOf('<!--', script.lastIndexOf('-->'));
  return start < 0 ? script : script.slice(0, start) + script.slice(start).replace(/<(?=script)/gi, '\\u003C');
}

/** The lower-case name of an element in no namespace; otherwise `''`. */
function htmlName(node: StoredNode): string {
  return node._kind === Kind.Element && node._name._namespace._uri === '' ? node._name._local.toLowerCase() : '';
}

/** The name of an XHTML element with no prefix, which a parser takes for HTML's; otherwise `''`. */
function xhtmlName(node: StoredNode): string {
  if (node._kind !== Kind.Element) return '';
  const { _namespace: namespace, _local: local } = node._name;
  return namespace._uri === XHTML && namespace._prefix === '' ? local : '';
}

function holdsOnlyBlocks(branch: StoredBranch): boolean {
  const elements = childrenOf(branch).filter((child) => child._kind === Kind.Element);
  return elements.length > 0 && !holdsText(branch) && elements.every((element) => BLOCK.has(htmlName(element)));
}

function declaresEncoding(meta: StoredElement): boolean {
  return attributeOf(meta, 'charset') !== null || attributeOf(meta, 'http-equiv')?.toLowerCase() === 'content-type';
}
