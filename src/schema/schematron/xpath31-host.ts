// What a schema's names mean to XPath 3.1: its prefixes and variables, and the functions that XSLT adds.
import { XMLException } from '../../errors.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import { withoutExponent } from '../../xml/numbers.js';
import { findFunction, type NamedFunction } from '../../xpath/bindings.js';
import { isInside } from '../../xpath/engine/document-order.js';
import { BOOLEAN, NODES, type StaticType } from '../../xpath31/compile/compiled-expr.js';
import type { HostFunction } from '../../xpath31/compile/host.js';
import { SpecError } from '../../xpath31/error.js';
import type { Host } from '../../xpath31/hosted.js';
import { READERS } from '../../xpath31/library/resources.js';
import { FN, spell, type Name } from '../../xpath31/syntax/ast.js';
import { numberOf, textOf } from '../../xpath31/values/items.js';
import { stringsOf, typedItemsOf, type Sequence } from '../../xpath31/values/sequences.js';
import type { Frame } from './frame.js';
import type { Query } from './query-binding.js';
import type { Scope, Variable } from './scope.js';

/** The value of a variable, and what is known of it in advance. */
export interface TypedQuery extends Pick<Query, 'value'> {
  readonly type: StaticType;
}

export const ONE_NODE: StaticType = { type: 'node', isMany: false };
const nodes = (items: readonly StoredNode[]): Sequence => ({ type: 'node', items });

/** Numbers are the same key whatever their type. */
export function keysOf(sequence: Sequence): string[] {
  return typedItemsOf(sequence).map((item) => {
    const number = numberOf(item);
    return number === undefined ? textOf(item) : withoutExponent(number);
  });
}

export class ScopeHost implements Host<Frame> {
  readonly hasFocus: boolean;
  callsCurrent = false;
  private readonly variables = new Map<Variable, HostFunction<Frame>>();

  constructor(
    private readonly scope: Scope,
    private readonly text: string,
  ) {
    this.hasFocus = !scope.isInFunction;
  }

  namespace(prefix: string): string | null {
    return this.scope.namespace(prefix);
  }

  unboundPrefix(prefix: string): Error {
    return this.scope.unboundPrefix(prefix);
  }

  customFunction(name: string): NamedFunction | null {
    return findFunction(name, { functions: this.scope.declarations.customFunctions }, this.text);
  }

  variable(name: Name): HostFunction<Frame> {
    const variable = this.scope.variable(
      spell(name),
      name.uri === null ? undefined : name.uri === '' ? name.local : spell(name),
    );
    if (!this.variables.has(variable)) {
      const { type } = variable.query() as TypedQuery;
      this.variables.set(variable, {
        result: type,
        isLocal: !variable.isGlobal,
        call: (frame) => frame.valueOf(variable) as Sequence,
      });
    }
    return this.variables.get(variable)!;
  }

  function(uri: string, local: string, arity: number): HostFunction<Frame> | undefined {
    const { scope } = this;
    if (uri !== FN) return scope.declarations.xslFunctions.find(`Q{${uri}}${local}`, arity);
    if (local === 'current' && arity === 0 && this.hasFocus) {
      this.callsCurrent = true;
      return { result: ONE_NODE, isLocal: true, call: (frame) => nodes([frame.node]) };
    }
    if (local === 'key' && (arity === 2 || arity === 3)) return keyFunction(arity, scope);
    if ((local === 'doc' || local === 'document') && arity === 1) return documentFunction(local, scope);
    if (local === 'doc-available' && arity === 1) return availabilityFunction(scope);
    if (Object.hasOwn(READERS, local)) throw scope.source.invalid(`The function ${local}() is not supported`);
    return undefined;
  }
}

function keyFunction(arity: number, scope: Scope): HostFunction<Frame> {
  const { keys } = scope.declarations;
  return {
    result: NODES,
    takesTree: arity === 2,
    check: ([name]) => void (typeof name === 'string' && keys.check(name, scope)),
    call(
      { validation },
      [
        name,
        values,
        {
          items: [top],
        },
      ],
    ): Sequence {
      if (!isStored(top)) throw new SpecError('XPTY0004', 'key() looks in the tree of a node, and got none');
      const found = keys.find(stringsOf(name).join(), keysOf(values), top, scope, validation);
      return nodes(arity === 2 ? found : found.filter((node) => node === top || isInside(node, top)));
    },
  };
}

function documentFunction(local: 'doc' | 'document', scope: Scope): HostFunction<Frame> {
  return {
    result: NODES,
    check: ([href]) => scope.checkDocument(local, typeof href === 'string' ? href : null),
    call: (_frame, [hrefs]) =>
      nodes(
        typedItemsOf(hrefs).map((href) =>
          scope.document(textOf(href), local === 'document' && isStored(href) ? href : undefined),
        ),
      ),
  };
}

function availabilityFunction(scope: Scope): HostFunction<Frame> {
  const isAvailable = (href: string): boolean => {
    try {
      scope.document(href);
      return true;
    } catch (error) {
      if (error instanceof XMLException) return false;
      throw error;
    }
  };
  return {
    result: BOOLEAN,
    call: (_frame, [hrefs]) => ({ type: 'boolean', items: [stringsOf(hrefs).some(isAvailable)] }),
  };
}
