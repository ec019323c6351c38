import type { Cursor } from '../model/cursor.js';
import type { OutputFormat } from '../model/output-format.js';
import type { StoredAttribute, StoredElement } from '../model/stored.js';
import type { TextBuffer } from '../write/sinks/text-buffer.js';
import type { Escaper } from '../write/xml/escaper.js';
import { TagWriter, type AttributeOrder } from '../write/xml/tag-writer.js';
import type { Namespace } from '../xml/namespace.js';
import { valueInEncoding } from './charset.js';
import { isKnownNamespace, tagNameOf } from './names.js';

const XLINK = 'http://www.w3.org/1999/xlink';

/** Writes tags with the names that an HTML parser knows, and with the charset that the bytes really have. */
export class HtmlTagWriter extends TagWriter {
  private readonly isXHTML: boolean;

  constructor(
    out: TextBuffer,
    escaper: Escaper,
    format: OutputFormat,
    order: AttributeOrder | null,
    private readonly isBytes: boolean,
  ) {
    super(out, escaper, format.getAttributeQuoteCharacter(), order);
    this.isXHTML = format.isXHTML();
  }

  override tagName(element: Cursor): string {
    return this.isXHTML ? element.name()._qualified : tagNameOf(element.node as StoredElement);
  }

  protected override declaration(namespace: Namespace): void {
    if (this.isXHTML || namespace._prefix === '' || !isKnownNamespace(namespace._uri)) super.declaration(namespace);
  }

  protected override attributeAt(_element: Cursor, attribute: StoredAttribute): void {
    this.separate();
    const value = this.isBytes ? valueInEncoding(attribute, this.escaper.repertoire.encoding) : attribute._text;
    this.attribute(this.attributeName(attribute), value);
  }

  private attributeName({ _name: name }: StoredAttribute): string {
    return !this.isXHTML && name._namespace._uri === XLINK ? `xlink:${name._local}` : name._qualified;
  }
}
