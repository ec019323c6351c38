// XQueryX is the syntax tree that fontoxpath gives and takes. These nodes have just the parts of the DOM that it uses.
import { parseScript } from 'fontoxpath';

const XQUERYX = 'http://www.w3.org/2005/XQueryX';

export interface XQueryX {
  readonly nodeType: 1;
  readonly namespaceURI: string;
  readonly localName: string;
  readonly attributes: { readonly localName: string; readonly value: string }[];
  readonly childNodes: (XQueryX | XQueryXText)[];
}

interface XQueryXText {
  readonly nodeType: 3;
  readonly data: string;
}

export function element(localName: string, ...content: (XQueryX | string)[]): XQueryX {
  const childNodes = content.map((child) => (typeof child === 'string' ? textNode(child) : child));
  return { nodeType: 1, namespaceURI: XQUERYX, localName, attributes: [], childNodes };
}

function textNode(data: string): XQueryXText {
  return { nodeType: 3, data };
}

export function childrenOf(node: XQueryX): XQueryX[] {
  return node.childNodes.filter((child) => child.nodeType === 1);
}

export function childNamed(node: XQueryX, localName: string): XQueryX | undefined {
  return childrenOf(node).find((child) => child.localName === localName);
}

export function textOf(node: XQueryX): string {
  return node.childNodes[0]?.nodeType === 3 ? node.childNodes[0].data : '';
}

export function attributeOf(node: XQueryX, localName: string): string | undefined {
  return node.attributes.find((attribute) => attribute.localName === localName)?.value;
}

const localPart = (name: string): string => name.slice(name.indexOf(':') + 1);

const BUILDER = {
  createElementNS: (_uri: string, name: string) => element(localPart(name)),
  createTextNode: textNode,
  createComment: () => null,
  insertBefore: (parent: XQueryX, child: XQueryX | null) => child && parent.childNodes.push(child),
  setAttributeNS: (owner: XQueryX, _uri: string, name: string, value: string) =>
    owner.attributes.push({ localName: localPart(name), value }),
};

/** The tree of one expression. It throws fontoxpath's own errors. */
export function parseXQueryX(text: string): XQueryX {
  const module = parseScript(text, { annotateAst: false }, BUILDER as never, BUILDER as never);
  const [main] = childrenOf(module as unknown as XQueryX);
  const [body, ...others] = childrenOf(main);
  return others.length === 0 && body.localName === 'queryBody' ? childrenOf(body)[0] : main;
}

/** What fontoxpath evaluates: the module around an expression. */
export function moduleOf(expression: XQueryX): XQueryX {
  return element('module', element('mainModule', element('queryBody', expression)));
}
