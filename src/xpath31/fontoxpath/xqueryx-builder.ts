// Builds the XQueryX that fontoxpath evaluates; each function is named for the element that it makes.
// Nothing that a user wrote is ever spliced into text.
import { FN, type LiteralType } from '../syntax/ast.js';
import { childrenOf, element, parseXQueryX, textOf, type XQueryX } from '../syntax/xqueryx.js';

const templates = new Map<string, XQueryX>();
let fillings = 0;

/** An expression with other trees, or our own fixed text, in its holes. Each template is parsed once. */
export function xqueryx(strings: TemplateStringsArray, ...holes: (XQueryX | string)[]): XQueryX {
  const text = String.raw(strings, ...holes.map((hole, i) => (typeof hole === 'string' ? hole : ` $_${i} `)));
  let template = templates.get(text);
  if (template === undefined) templates.set(text, (template = parseXQueryX(text)));
  return fill(template, holes as XQueryX[], ++fillings);
}

/** A template's own variables get new names each time, since fontoxpath confuses some that have the same name. */
function fill(node: XQueryX, holes: readonly XQueryX[], filling: number): XQueryX {
  const name = node.localName === 'varRef' ? childrenOf(node)[0] : node.localName === 'varName' ? node : null;
  if (name === null) {
    const childNodes = node.childNodes.map((child) => (child.nodeType === 1 ? fill(child, holes, filling) : child));
    return { ...node, childNodes };
  }
  const written = textOf(name);
  const reference = written.startsWith('_')
    ? holes[Number(written.slice(1))]
    : element('varRef', named('name', `${written}.${filling}`));
  // Where a variable is declared, the hole holds a reference to it.
  return name === node ? declarationOf(reference) : reference;
}

function named(localName: string, local: string, uri?: string): XQueryX {
  const node = element(localName, local);
  node.attributes.push(uri === undefined ? { localName: 'prefix', value: '' } : { localName: 'URI', value: uri });
  return node;
}

function declarationOf(reference: XQueryX): XQueryX {
  return named('varName', textOf(childrenOf(reference)[0]));
}

export function varRef(slot: number): XQueryX {
  return element('varRef', named('name', `v${slot}`));
}

export function constantExpr(type: LiteralType, text: string): XQueryX {
  return element(`${type}ConstantExpr`, element('value', text));
}

export function sequenceExpr(items: readonly XQueryX[]): XQueryX {
  return element('sequenceExpr', ...items);
}

export function arrayConstructor(brackets: 'square' | 'curly', members: readonly XQueryX[]): XQueryX {
  return element('arrayConstructor', element(`${brackets}Array`, ...members.map((each) => element('arrayElem', each))));
}

export function mapConstructor(entries: readonly (readonly XQueryX[])[]): XQueryX {
  const entry = ([key, value]: readonly XQueryX[]): XQueryX =>
    element('mapConstructorEntry', element('mapKeyExpr', key), element('mapValueExpr', value));
  return element('mapConstructor', ...entries.map(entry));
}

export function inlineFunctionExpr(parameters: readonly XQueryX[], body: XQueryX): XQueryX {
  const list = element('paramList', ...parameters.map((each) => element('param', declarationOf(each))));
  return element('inlineFunctionExpr', list, element('functionBody', body));
}

/** A call of one of fontoxpath's own functions. */
export function functionCallExpr(local: string, args: readonly XQueryX[], uri = FN): XQueryX {
  return element('functionCallExpr', named('functionName', local, uri), element('arguments', ...args));
}

export function namedFunctionRef(local: string, arity: number, uri: string): XQueryX {
  return element('namedFunctionRef', named('functionName', local, uri), constantExpr('integer', String(arity)));
}

export function dynamicFunctionInvocationExpr(callee: XQueryX, args: readonly XQueryX[]): XQueryX {
  return element('dynamicFunctionInvocationExpr', element('functionItem', callee), element('arguments', ...args));
}
