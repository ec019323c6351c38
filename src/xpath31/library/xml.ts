// Between nodes and their markup.
import { DocumentHelper } from '../../document-helper.js';
import { messageOf } from '../../errors.js';
import { Kind } from '../../xml/kind.js';
import { childrenOf, isTextual, rootElementOf, stringValue } from '../../model/navigation.js';
import type { Element } from '../../model/nodes.js';
import { isStored, type StoredChild, type StoredDocument, type StoredNode } from '../../model/stored.js';
import { HTMLWriter } from '../../html/html-writer.js';
import { appendChild, unlinkChild } from '../../tree/links.js';
import { OutputFormat } from '../../model/output-format.js';
import { StringWriter } from '../../model/sink.js';
import type { Evaluation } from '../evaluation.js';
import { failure } from '../failure.js';
import { isAtom, textOf, type Description, type MapEntry } from '../values/descriptions.js';
import { computed, type Family } from './definition.js';
import { jsonString, writeJson } from './json/writer.js';
import { Options } from './options.js';

const DECLARATION = /^<\?xml\s[^>]*\?>/;

/** The root of a new document. */
export function newRoot(name: string, uri: string, run: Evaluation): Element {
  run.expectOtherTrees();
  return DocumentHelper.createDocument().addElement(name, uri);
}

function parse(markup: string, run: Evaluation): StoredDocument {
  run.expectOtherTrees();
  try {
    return DocumentHelper.parseText(markup) as StoredDocument;
  } catch (cause) {
    throw failure('FODC0006', messageOf(cause), cause);
  }
}

/** The result may hold text and several elements, which no checked edit allows a document. */
function parseFragment(markup: string, run: Evaluation): StoredDocument {
  const document = parse(`<fragment>${markup.replace(DECLARATION, '')}</fragment>`, run);
  const wrapper = rootElementOf(document)!;
  for (const child of childrenOf(wrapper)) {
    unlinkChild(child);
    appendChild(document, child);
  }
  unlinkChild(wrapper);
  return document;
}

/** The W3C's element of parameters, as the map that means the same. */
function parametersOf(given: Description | undefined): Description | undefined {
  if (!isStored(given) || given._kind !== Kind.Element) return given;
  const entries = given.elements().map((each): MapEntry => {
    const value = each.attributeValue('value') ?? '';
    const isFlag = /^\s*(yes|no)\s*$/.test(value) && each.getName() !== 'item-separator';
    return [each.getName(), [isFlag ? value.includes('yes') : value]];
  });
  return ['map', entries];
}

function serialize(items: readonly Description[], given: Description | undefined): string {
  const options = new Options(parametersOf(given), 'SEPM0016');
  options.refuse('cdata-section-elements', 'doctype-public', 'doctype-system', 'suppress-indentation');
  const method = options.choice('method', ['xml', 'xhtml', 'html', 'text', 'json', 'adaptive']);
  const indents = options.flag('indent', false);
  const separator = options.text('item-separator');
  if (method !== 'text') options.refuse('use-character-maps');
  const markup = (node: StoredNode): string => markupOf(node, method, indents);
  if (method === 'json')
    return writeJson(items, { indents, markup, allowsDuplicates: options.flag('allow-duplicate-names', false) });
  if (method === 'adaptive') return items.map((item) => adaptive(item, markup)).join(separator ?? '\n');
  const flat = items.flatMap(flatten);
  const pieces = flat.map((item, i) => {
    const between = i === 0 ? '' : (separator ?? (isAtom(item) && isAtom(flat[i - 1]) ? ' ' : ''));
    if (isStored(item) && (item._kind === Kind.Attribute || item._kind === Kind.Namespace)) {
      throw failure('SENR0001', 'An attribute or namespace cannot be serialized on its own; apply string() to it');
    }
    if (method === 'text') return between + (isStored(item) && !hasText(item) ? '' : textOf(item));
    return escaped(between) + (isStored(item) ? markup(item) : escaped(textOf(item)));
  });
  if (method === 'text') {
    const table = options.table('use-character-maps');
    return Array.from(pieces.join(''), (character) => table.get(character) ?? character).join('');
  }
  return (
    (method === 'html' || options.flag('omit-xml-declaration', true) ? '' : declaration(options)) + pieces.join('')
  );
}

const hasText = (node: StoredNode): boolean => node._kind !== Kind.Comment && node._kind !== Kind.Instruction;
const escaped = (text: string): string => text && DocumentHelper.createText(text).asXML();

function flatten(item: Description): Description[] {
  return Array.isArray(item) && item[0] === 'array' ? item[1].flat().flatMap(flatten) : [item];
}

function declaration(options: Options): string {
  const standalone = options.text('standalone');
  const rest =
    standalone === undefined || standalone === 'omit' ? '' : ` standalone="${standalone === 'true' ? 'yes' : 'no'}"`;
  return `<?xml version="${options.choice('version', ['1.0', '1.1'])}" encoding="UTF-8"${rest}?>`;
}

function markupOf(node: StoredNode, method: string, indents: boolean): string {
  if (isTextual(node)) return escaped(stringValue(node));
  if (node._kind === Kind.Document) {
    return childrenOf(node)
      .map((child: StoredChild) => markupOf(child, method, indents))
      .join('');
  }
  const format = indents ? OutputFormat.createPrettyPrint() : new OutputFormat();
  if (method !== 'html' && method !== 'xhtml') return node.asXML(format).trim();
  const out = new StringWriter();
  new HTMLWriter(out, format.setXHTML(method === 'xhtml')).write(node);
  return out.toString().trim();
}

/** As an expression that would make the item. */
function adaptive(item: Description, markup: (node: StoredNode) => string): string {
  const sequence = (items: Description[]): string => {
    const list = items.map((each) => adaptive(each, markup)).join(',');
    return items.length === 1 ? list : `(${list})`;
  };
  if (typeof item === 'string') return `"${item.replaceAll('"', '""')}"`;
  if (typeof item !== 'object') return typeof item === 'boolean' ? `${item}()` : textOf(item);
  if (!Array.isArray(item)) return markup(item);
  if (item[0] === 'array') return `[${item[1].map(sequence).join(',')}]`;
  if (item[0] === 'map')
    return `map{${item[1].map(([key, value]) => `${adaptive(key, markup)}:${sequence(value)}`).join(',')}}`;
  if (item[0] === 'function') return '(anonymous-function)';
  if (item[0] === 'QName') return item[2] as string;
  return item[0] === 'double' || item[0] === 'gregorian' ? textOf(item) : `xs:${item[0]}(${jsonString(textOf(item))})`;
}

export const XML_FUNCTIONS: Family = {
  'parse-xml': computed('string? -> node?', function (markup?: string) {
    return markup === undefined ? markup : parse(markup, this);
  }),
  'parse-xml-fragment': computed('string? -> node?', function (markup?: string) {
    return markup === undefined ? markup : parseFragment(markup, this);
  }),
  serialize: computed('described*, described?= -> string', serialize),
};
