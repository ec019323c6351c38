// Finds the names in an XPath 3.1 expression and binds them, rewriting those that fontoxpath would get wrong.
import { stringValue, topOf } from '../../model/navigation.js';
import type { Node } from '../../model/nodes.js';
import { isStored, stored, type StoredNode } from '../../model/stored.js';
import type { XPathOptions } from '../../model/xpath.js';
import { findFunction, lookUp, type FactoryNamespaces, type NamedFunction } from '../bindings.js';
import { inDocumentOrder } from '../engine/document-order.js';
import { elementsWithIds } from '../engine/id-table.js';
import { prefixInScope, requirePrefixInTree } from '../prefixes.js';
import { NAME } from '../syntax/lexer.js';
import { SIGNATURES } from '../syntax/signatures.js';

export interface BoundNames {
  /** What fontoxpath should evaluate. */
  readonly text: string;
  readonly uris: ReadonlyMap<string, string | null>;
  readonly variables: ReadonlyMap<string, unknown>;
  readonly functions: readonly NamedFunction[];
  readonly hasAbsolutePath: boolean;
}

const OPAQUE = String.raw`"[^"]*"|'[^']*'|Q\{[^}]*\}|\(:.*?:\)`;
const WORD = new RegExp(String.raw`${OPAQUE}|(\$\s*)?(?:(${NAME}):)?(${NAME}|(?<=:)\*)(?=(\s*[(#])?)`, 'gs');
const ABSOLUTE_PATH =
  /(?:^|[[(,|=<>!+{:]|(?<![\w.])-|\s\*|\b(?:and|or|in|return|then|else|satisfies|union|except|intersect|is|to|div|idiv|mod|eq|ne|[lg][te])\s)\s*\//;

/** fontoxpath binds these itself, and asks no resolver. */
const BUILT_IN_PREFIXES = ['array', 'fn', 'fontoxpath', 'local', 'map', 'math', 'xs'];

export function bindNames(
  source: string,
  context: StoredNode,
  options: XPathOptions | undefined,
  factoryNamespaces: FactoryNamespaces,
): BoundNames {
  const uriOf = (prefix: string): string | null => prefixInScope(prefix, context, options, factoryNamespaces) || null;
  const uris = new Map([['', uriOf('')]]);
  const variables = new Map<string, unknown>();
  const functions = new Map<string, NamedFunction>();

  const text = source.replace(WORD, (word, dollar?: string, prefix?: string, local?: string, call?: string) => {
    if (local === undefined) return word;
    const name = prefix === undefined ? local : `${prefix}:${local}`;
    const value = dollar === undefined ? undefined : lookUp(options?.variables, name);
    if (value !== undefined) {
      // fontoxpath takes no values for prefixed variables.
      const plainName = name.replace(':', '..');
      variables.set(plainName, value);
      return `$${plainName}`;
    }
    const isCall = dollar === undefined && call !== undefined;
    const custom = !isCall
      ? null
      : name === 'id'
        ? idFunction(context)
        : SIGNATURES.has(name)
          ? null
          : findFunction(name, options, source);
    if (custom !== null) functions.set(name, custom);
    if (prefix === undefined) return word;
    const isName = !isCall && dollar === undefined && !BUILT_IN_PREFIXES.includes(prefix);
    const uri = uriOf(prefix) ?? (isName ? requirePrefixInTree(prefix, context, source) : null);
    const needsAlias = uri !== null && !isCall && dollar === undefined && BUILT_IN_PREFIXES.includes(prefix);
    uris.set(needsAlias ? `${prefix}..own` : prefix, uri);
    return needsAlias ? `${prefix}..own:${local}` : word;
  });
  const hasAbsolutePath = ABSOLUTE_PATH.test(source.replace(new RegExp(OPAQUE, 'gs'), '""'));
  return { text, uris, variables, functions: [...functions.values()], hasAbsolutePath };
}

/** fontoxpath's own takes any attribute called `id` for an ID, and no other. */
function idFunction(context: StoredNode): NamedFunction {
  const call = ([ids, holder]: unknown[]): StoredNode[] => {
    const words = [ids].flat().map((id) => (isStored(id) ? stringValue(id) : String(id)));
    const within = topOf(holder === undefined ? context : stored((holder as Node[])[0]));
    return inDocumentOrder(elementsWithIds(words.join(' '), within), null);
  };
  return { name: 'id', call };
}
