import { SAXWriter, type Element } from '../index.js';
import { SchemaException } from './errors.js';

/**
 * The element as libxml2 gets it: with no DTD or entity that could make it read anything, and with the same elements
 * in the same order, so that its paths lead back to our nodes.
 */
export function engineText(top: Element, maxDepth: number): string {
  const declarations = inheritedPrefixes(top);
  let text = '';
  let depth = 0;
  new SAXWriter({
    startPrefixMapping: (prefix, uri) => declarations.set(prefix, uri),
    startElement(_uri, _localName, name, attributes): void {
      if (++depth > maxDepth) {
        const message = `<${name}> is nested deeper than the ${maxDepth} levels that libxml2 can check: validate parts of the document`;
        throw new SchemaException('CANNOT_VALIDATE', message);
      }
      text += `<${name}`;
      for (const [prefix, uri] of declarations) text += ` xmlns${prefix && ':'}${prefix}="${escape(uri)}"`;
      for (const { qName, value } of attributes) text += ` ${qName}="${escape(value)}"`;
      text += '>';
      if (declarations.size > 0) declarations.clear();
    },
    endElement(_uri, _localName, name): void {
      depth--;
      text += `</${name}>`;
    },
    characters: (characters) => (text += escape(characters)),
    skippedEntity(name): void {
      const problem = `The entity &${name}; was not loaded, so its content cannot be checked`;
      throw new SchemaException('CANNOT_VALIDATE', {
        problem,
        advice: 'give the reader an entityResolver',
        option: 'entityResolver',
      });
    },
  }).write(top);
  return text;
}

/** A value such as that of `xsi:type` may use a prefix that only an ancestor declares. */
function inheritedPrefixes(element: Element): Map<string, string> {
  const uris = new Map<string, string>();
  for (let at: Element | null = element; at !== null; at = at.getParent()) {
    for (const namespace of [at.getNamespace(), ...at.declaredNamespaces()]) {
      if (!uris.has(namespace.getPrefix())) uris.set(namespace.getPrefix(), namespace.getURI());
    }
  }
  return uris;
}

function escape(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
