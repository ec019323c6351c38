// Between nodes and their markup.
import { DocumentHelper } from '../../document-helper.js';
import { messageOf } from '../../errors.js';
import { HTMLWriter } from '../../html/html-writer.js';
import { childrenOf, isTextual, stringValue } from '../../model/navigation.js';
import type { Element } from '../../model/nodes.js';
import { OutputFormat } from '../../model/output-format.js';
import { StringWriter } from '../../model/sink.js';
import {
  isStored,
  type StoredChild,
  type StoredDocument,
  type StoredElement,
  type StoredNode,
} from '../../model/stored.js';
import { readFragment } from '../../read/fragment-parser.js';
import { appendChild } from '../../tree/links.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { SpecError } from '../error.js';
import type { Evaluation } from '../evaluation.js';
import { isDurationType } from '../values/durations.js';
import { isAtomic, textOf, type Item, type MapEntry } from '../values/items.js';
import { inTypeScript, type FunctionTable } from './implementation.js';
import { jsonString, itemsToJson } from './json/writer.js';
import { Options } from './options.js';

/** The root of a new document. */
export function newRoot(name: string, uri: string, run: Evaluation): Element {
  run.expectOtherTrees();
  return DocumentHelper.createDocument().addElement(name, uri);
}

function parsed<T>(read: () => T, run: Evaluation): T {
  run.expectOtherTrees();
  try {
    return read();
  } catch (cause) {
    throw new SpecError('FODC0006', messageOf(cause), cause);
  }
}

/** The result may hold text and several elements, which no checked edit allows a document. */
function parseFragment(markup: string, run: Evaluation): StoredDocument {
  const document = DocumentHelper.createDocument() as StoredDocument;
  const withoutBindings = DocumentHelper.createElement('fragment') as StoredElement;
  const content = markup.slice(textDeclarationLength(markup));
  for (const node of parsed(() => readFragment(content, withoutBindings), run)) appendChild(document, node);
  return document;
}

function textDeclarationLength(markup: string): number {
  const end = markup.startsWith('<?xml') && isWhitespace(markup.charAt('<?xml'.length)) ? markup.indexOf('?>') : -1;
  return end < 0 ? 0 : end + '?>'.length;
}

/** The W3C's element of parameters, as the map that means the same. */
function parametersOf(given: Item | undefined): Item | undefined {
  if (!isStored(given) || given._kind !== Kind.Element) return given;
  const entries = given.elements().map((each): MapEntry => {
    const value = each.attributeValue('value') ?? '';
    const isFlag = /^\s*(yes|no)\s*$/.test(value) && each.getName() !== 'item-separator';
    return [each.getName(), [isFlag ? value.includes('yes') : value]];
  });
  return ['map', entries];
}

function serialize(items: readonly Item[], given: Item | undefined): string {
  const options = new Options(parametersOf(given), 'SEPM0016');
  options.refuse('cdata-section-elements', 'doctype-public', 'doctype-system', 'suppress-indentation');
  const method = options.choice('method', ['xml', 'xhtml', 'html', 'text', 'json', 'adaptive']);
  const indents = options.flag('indent', false);
  const separator = options.text('item-separator');
  if (method !== 'text') options.refuse('use-character-maps');
  const markup = (node: StoredNode): string => markupOf(node, method, indents);
  if (method === 'json')
    return itemsToJson(items, { indents, markup, allowsDuplicates: options.flag('allow-duplicate-names', false) });
  if (method === 'adaptive') return items.map((item) => adaptive(item, markup)).join(separator ?? '\n');
  const flat = items.flatMap(flatten);
  const pieces = flat.map((item, i) => {
    const between = i === 0 ? '' : (separator ?? (isAtomic(item) && isAtomic(flat[i - 1]) ? ' ' : ''));
    if (isStored(item) && (item._kind === Kind.Attribute || item._kind === Kind.Namespace)) {
      throw new SpecError(
        'SENR0001',
        'An attribute or namespace cannot be serialized on its own; apply string() to it',
      );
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

function flatten(item: Item): Item[] {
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
function adaptive(item: Item, markup: (node: StoredNode) => string): string {
  const sequence = (items: Item[]): string => {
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
  return item[0] === 'double'
    ? textOf(item)
    : `xs:${isDurationType(item[0]) ? 'duration' : item[0]}(${jsonString(textOf(item))})`;
}

export const XML_FUNCTIONS: FunctionTable = {
  'parse-xml': inTypeScript('string? -> node?', function (markup?: string) {
    return markup === undefined ? markup : parsed(() => DocumentHelper.parseText(markup), this);
  }),
  'parse-xml-fragment': inTypeScript('string? -> node?', function (markup?: string) {
    return markup === undefined ? markup : parseFragment(markup, this);
  }),
  serialize: inTypeScript('tagged*, tagged?= -> string', serialize),
};
