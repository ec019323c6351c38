// Builds the trees that fontoxpath evaluates. Nothing that a user wrote is ever spliced into text.
import { FN, type LiteralType } from '../syntax/ast.js';
import { childrenOf, element, parseXQueryX, textOf, type XQueryX } from '../syntax/xqueryx.js';

export type Script = XQueryX;

const templates = new Map<string, Script>();
let fillings = 0;

/** An expression with other scripts, or our own fixed text, in its holes. Each template is parsed once. */
export function script(parts: TemplateStringsArray, ...holes: (Script | string)[]): Script {
  const text = String.raw(parts, ...holes.map((hole, i) => (typeof hole === 'string' ? hole : ` $_${i} `)));
  let template = templates.get(text);
  if (template === undefined) templates.set(text, (template = parseXQueryX(text)));
  return fill(template, holes as Script[], ++fillings);
}

/** A template's own variables get new names each time, since fontoxpath confuses some that have the same name. */
function fill(node: XQueryX, holes: readonly Script[], filling: number): Script {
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

function declarationOf(reference: Script): XQueryX {
  return named('varName', textOf(childrenOf(reference)[0]));
}

export function variableScript(slot: number): Script {
  return element('varRef', named('name', `v${slot}`));
}

export function literalScript(type: LiteralType, text: string): Script {
  return element(`${type}ConstantExpr`, element('value', text));
}

export function sequenceScript(items: readonly Script[]): Script {
  return element('sequenceExpr', ...items);
}

export function arrayScript(brackets: 'square' | 'curly', members: readonly Script[]): Script {
  return element('arrayConstructor', element(`${brackets}Array`, ...members.map((each) => element('arrayElem', each))));
}

export function mapScript(entries: readonly (readonly Script[])[]): Script {
  const entry = ([key, value]: readonly Script[]): XQueryX =>
    element('mapConstructorEntry', element('mapKeyExpr', key), element('mapValueExpr', value));
  return element('mapConstructor', ...entries.map(entry));
}

export function functionScript(parameters: readonly Script[], body: Script): Script {
  const list = element('paramList', ...parameters.map((each) => element('param', declarationOf(each))));
  return element('inlineFunctionExpr', list, element('functionBody', body));
}

/** A call of one of fontoxpath's own functions. */
export function callScript(local: string, args: readonly Script[], uri = FN): Script {
  return element('functionCallExpr', named('functionName', local, uri), element('arguments', ...args));
}

export function referenceScript(local: string, arity: number, uri: string): Script {
  return element('namedFunctionRef', named('functionName', local, uri), literalScript('integer', String(arity)));
}

export function dynamicCallScript(callee: Script, args: readonly Script[]): Script {
  return element('dynamicFunctionInvocationExpr', element('functionItem', callee), element('arguments', ...args));
}
