// The functions that XSLT 1.0 adds to XPath (§12), less the two that ask what is available.
import { stringValue, topOf } from '../../../model/navigation.js';
import { declarationsOf, type StoredDocument, type StoredNode } from '../../../model/stored.js';
import { resolveSystemId } from '../../../read/dtd/external-text.js';
import { XSLT } from '../../../xml/uris.js';
import type { Compiler, Evaluate } from '../../../xpath/engine/closures.js';
import { elementsWithIds } from '../../../xpath/engine/id-table.js';
import { toString, type NodeSet, type Value } from '../../../xpath/engine/values.js';
import type { Expr, HostFunction } from '../../../xpath/syntax/ast.js';
import type { StyleElement } from '../compile/element.js';
import type { Stylesheet } from '../compile/stylesheet.js';
import { DynamicError } from '../errors.js';
import { expand, expandedName } from '../names.js';
import { baseOf } from '../resources.js';
import type { Frame } from '../runtime/frame.js';
import { isFragment, type Root } from '../tree/nodes.js';
import type { Scope } from '../tree/scope.js';
import { define } from './define.js';
import { createNumberFormatter } from './format-number.js';

const NO_NODES: NodeSet = [];

const SYSTEM_PROPERTIES = new Map([
  // As in libxslt and Xalan, it is written "1.0", and still compares as a number.
  [expandedName(XSLT, 'version'), '1.0'],
  [expandedName(XSLT, 'vendor'), 'dom4ts'],
  [expandedName(XSLT, 'vendor-url'), 'https://www.npmjs.com/package/dom4ts'],
]);

export class KeyFunction implements HostFunction {
  readonly returns = 'nodes';
  readonly least = 2;
  readonly most = 2;
  readonly isContextFree = true;

  constructor(private readonly scope: Scope) {}

  compile([nameArg, valueArg]: readonly Expr[], compiler: Compiler): Evaluate<Value> {
    const nameOf = compileName(nameArg, this.scope, compiler);
    const valueOf = compiler.value(valueArg);
    return (node, run) => {
      const table = (run as Frame).transformation.keyTable(nameOf(node, run), topOf(node) as Root);
      const value = valueOf(node, run);
      if (typeof value !== 'object' || value.length === 1) return table.get(toString(value)) ?? NO_NODES;
      return run.sort([...new Set(value.map(stringValue))].flatMap((key) => table.get(key) ?? NO_NODES));
    };
  }
}

const CURRENT: HostFunction = {
  returns: 'nodes',
  least: 0,
  most: 0,
  isContextFree: true,
  compile: () => (_node, run) => [(run as Frame).current],
};

const GENERATE_ID: HostFunction = {
  returns: 'string',
  least: 0,
  most: 1,
  takesNodes: true,
  isContextFree: true,
  compile([arg], compiler) {
    const first = compiler.first(arg);
    return (node, run) => {
      const found = first(node, run);
      if (found === null) return '';
      const rank = (run as Frame).transformation.order.rankOf(found);
      // An ID must be letters and digits.
      return Number.isInteger(rank) ? `id${rank}` : `id${rank}`.replace('.', 'n');
    };
  },
};

const UNPARSED_ENTITY_URI: HostFunction = {
  returns: 'string',
  least: 1,
  most: 1,
  isContextFree: true,
  compile([arg], compiler) {
    const nameOf = compiler.string(arg);
    return (node, run) => unparsedEntityURI(nameOf(node, run), topOf(node) as StoredDocument);
  },
};

/** Each makes its function for the element in which a call is written. */
export const XSLT_FUNCTIONS = new Map<string, (element: StyleElement, stylesheet: Stylesheet) => HostFunction>([
  ['current', () => CURRENT],
  ['document', documentFunction],
  ['format-number', formatNumberFunction],
  ['generate-id', () => GENERATE_ID],
  ['key', ({ scope }) => new KeyFunction(scope)],
  [
    'system-property',
    ({ scope }) => define(['string'], 'string', ([name]) => SYSTEM_PROPERTIES.get(expand(name, scope)) ?? ''),
  ],
  ['unparsed-entity-uri', () => UNPARSED_ENTITY_URI],
]);

/** An argument that is a qualified name. */
function compileName(arg: Expr, scope: Scope, compiler: Compiler): Evaluate<string> {
  const written = compiler.string(arg);
  if (arg.kind !== 'literal') return (node, run) => expand(written(node, run), scope);
  let name: string | undefined;
  return (node, run) => (name ??= expand(written(node, run), scope));
}

/** §12.1. A string is relative to the stylesheet, and a node to its own document. */
function documentFunction({ node: site, module }: StyleElement, stylesheet: Stylesheet): HostFunction {
  stylesheet.readsDocuments = true;
  const stylesheetBase = baseOf(site);
  const load = (reference: string, base: StoredNode | null, { transformation }: Frame): StoredNode[] => {
    const [href, fragment] = reference.trim().split('#');
    let root: StoredNode;
    if (href === '') root = base === null ? transformation.sourceTree(module.tree) : topOf(base);
    else
      root = transformation.document(
        resolveSystemId(href, base === null ? stylesheetBase : baseOf(base, stylesheetBase)),
      );
    return fragment ? elementsWithIds(fragment, root) : [root];
  };
  return define(['value', 'first?'], 'nodes', ([references, base], frame) => {
    if (base === null) throw new DynamicError('The second argument of document() has no node', 'XTDE1162');
    if (typeof references !== 'object') return load(toString(references), base ?? null, frame);
    // A result tree fragment is a string that the stylesheet has put together.
    return frame.sort(
      references.flatMap((node) => load(stringValue(node), base ?? (isFragment(references) ? null : node), frame)),
    );
  });
}

function formatNumberFunction({ scope }: StyleElement, { decimalFormats }: Stylesheet): HostFunction {
  const formatNumber = createNumberFormatter();
  return define(['number', 'string', 'string?'], 'string', ([value, picture, name]) => {
    const format = decimalFormats.get(name === undefined ? '' : expand(name, scope));
    if (format === undefined) throw new DynamicError(`There is no decimal format named ${name}`, 'XTDE1280');
    return formatNumber(value, picture, format);
  });
}

function unparsedEntityURI(name: string, { _docType: docType, _systemId: base }: StoredDocument): string {
  for (const declaration of declarationsOf(docType?._dtd)) {
    if (declaration.type !== 'external-entity' || declaration.getName() !== name) continue;
    return declaration.getNotationName() === null ? '' : resolveSystemId(declaration.getSystemID()!, base);
  }
  return '';
}
