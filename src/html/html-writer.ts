import { OutputFormat } from '../model/output-format.js';
import { StringWriter, type Sink } from '../model/sink.js';
import type { StoredDocument } from '../model/stored.js';
import { SAXReader } from '../read/sax-reader.js';
import { chooseOutputEncoding } from '../write/output-encoding.js';
import { XMLWriter } from '../write/xml-writer.js';
import type { XmlSerializer } from '../write/xml/xml-serializer.js';
import { PREFORMATTED, VOID } from '../xml/html-elements.js';
import { encodingOfPage } from './charset.js';
import { HtmlSerializer, type HtmlRules } from './html-serializer.js';

/**
 * Writes a tree as HTML, or as XHTML with `OutputFormat.setXHTML`. It writes no XML declaration, adds no whitespace
 * next to inline elements, and refuses text that would close a `script` or `style` element. Bytes are in the format's
 * encoding, else the document's if a `meta` element names that, else UTF-8.
 */
export class HTMLWriter extends XMLWriter {
  private readonly rules: HtmlRules = { withoutEndTag: VOID, preformatted: PREFORMATTED };
  private readonly isBytes: boolean;

  /** With no format, the output is pretty-printed. */
  constructor(sink: Sink, format?: OutputFormat) {
    super(sink, format ?? OutputFormat.createPrettyPrint());
    this.isBytes = !(sink instanceof StringWriter);
  }

  /** Parses well-formed markup and returns it as indented HTML. The flags are those of {@link OutputFormat}. */
  static prettyPrintHTML(
    markup: string,
    newlines?: boolean,
    trim?: boolean,
    xhtml?: boolean,
    expandEmpty?: boolean,
  ): string {
    const format = OutputFormat.createPrettyPrint()
      .setNewlines(newlines !== false)
      .setTrimText(trim === true)
      .setXHTML(xhtml === true)
      .setExpandEmptyElements(expandEmpty === true);
    const out = new StringWriter();
    new HTMLWriter(out, format).write(new SAXReader().read(markup));
    return out.toString();
  }

  /** Parses well-formed markup and returns it as indented XHTML. */
  static prettyPrintXHTML(markup: string): string {
    return HTMLWriter.prettyPrintHTML(markup, true, false, true);
  }

  /** The upper-case names of the elements that get no end tag; at first, HTML's void elements. */
  getOmitElementCloseSet(): Set<string> {
    return inUpperCase(this.rules.withoutEndTag);
  }

  /** Sets the names, in any letter case, of the elements that get no end tag. */
  setOmitElementCloseSet(names: Iterable<string> | null): void {
    this.rules.withoutEndTag = inLowerCase(names);
  }

  /** The upper-case names of the elements whose content is never indented or trimmed. */
  getPreformattedTags(): Set<string> {
    return inUpperCase(this.rules.preformatted);
  }

  /** Sets the names, in any letter case, of the elements whose content is never indented or trimmed. */
  setPreformattedTags(names: Iterable<string> | null): void {
    this.rules.preformatted = inLowerCase(names);
  }

  /** @internal */
  protected override _createSerializer(format: OutputFormat, document: StoredDocument | null): XmlSerializer {
    const encoding = encodingOfPage(document, format.isXHTML());
    const output = chooseOutputEncoding({ format, document: null, encoding, isDocument: false });
    return new HtmlSerializer(format, output, this.rules, this.isBytes);
  }
}

function inUpperCase(names: ReadonlySet<string>): Set<string> {
  return new Set(Array.from(names, (name) => name.toUpperCase()));
}

function inLowerCase(names: Iterable<string> | null): Set<string> {
  return new Set(Array.from(names ?? [], (name) => name.toLowerCase()));
}
