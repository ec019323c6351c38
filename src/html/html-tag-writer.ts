import { attributesOf } from '../model/navigation.js';
import type { StoredAttribute, StoredElement } from '../model/stored.js';
import { declarationName, type Namespace } from '../xml/namespace.js';
import type { TextBuffer } from '../write/sinks/text-buffer.js';
import type { Escaper } from '../write/xml/escaper.js';
import { TagWriter } from '../write/xml/tag-writer.js';
import type { OutputFormat } from '../model/output-format.js';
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
    private readonly isBytes: boolean,
  ) {
    super(out, escaper, format.getAttributeQuoteCharacter());
    this.isXHTML = format.isXHTML();
  }

  override startTag(element: StoredElement, declarations: readonly Namespace[], separator: string | null): void {
    this.out.put('<');
    this.name(this.tagName(element));
    for (const namespace of declarations) {
      if (!this.isXHTML && namespace._prefix !== '' && isKnownNamespace(namespace._uri)) continue;
      this.separate(separator);
      this.attribute(declarationName(namespace), namespace._uri);
    }
    for (const attribute of attributesOf(element)) {
      this.separate(separator);
      const value = this.isBytes ? valueInEncoding(attribute, this.escaper.repertoire.encoding) : attribute._text;
      this.attribute(this.attributeName(attribute), value);
    }
  }

  override endTag(element: StoredElement): void {
    this.out.put(`</${this.tagName(element)}>`);
  }

  private tagName(element: StoredElement): string {
    return this.isXHTML ? element._name._qualified : tagNameOf(element);
  }

  private attributeName({ _name: name }: StoredAttribute): string {
    return !this.isXHTML && name._namespace._uri === XLINK ? `xlink:${name._local}` : name._qualified;
  }
}
