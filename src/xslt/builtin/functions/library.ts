// Finds what a function's name stands for: XSLT's, the caller's, the stylesheet's own, or EXSLT's.
import { messageOf } from '../../../errors.js';
import { childrenOf } from '../../../model/navigation.js';
import type { StoredNode } from '../../../model/stored.js';
import { isWhitespace } from '../../../xml/characters.js';
import { Kind } from '../../../xml/kind.js';
import { XSLT } from '../../../xml/uris.js';
import type { Value } from '../../../xpath/engine/values.js';
import type { HostFunction } from '../../../xpath/syntax/ast.js';
import { SIGNATURES } from '../../../xpath/syntax/signatures.js';
import type { Compilation } from '../compile/context.js';
import type { StyleElement } from '../compile/element.js';
import { INSTRUCTIONS } from '../compile/syntax.js';
import { DynamicError, USE_SAXON } from '../errors.js';
import { EXSLT, expand, expandedName } from '../names.js';
import { complete } from '../runtime/control.js';
import type { Frame } from '../runtime/frame.js';
import type { Template } from '../runtime/templates.js';
import { TreeBuilder } from '../tree/builder.js';
import { define } from './define.js';
import { EXSLT_FUNCTIONS } from './exslt.js';
import { XSLT_FUNCTIONS } from './xslt.js';

/** It compiles expressions, and so is defined beside them. */
export const EVALUATE = expandedName(`${EXSLT}/dynamic`, 'evaluate');

const ELEMENTS = new Set([
  ...Array.from(INSTRUCTIONS.keys(), (name) => expandedName(XSLT, name)),
  expandedName(`${EXSLT}/common`, 'document'),
  expandedName(`${EXSLT}/functions`, 'function'),
  expandedName(`${EXSLT}/functions`, 'result'),
]);

export function findFunction(written: string, element: StyleElement, compilation: Compilation): HostFunction {
  const { stylesheet, settings } = compilation;
  const { scope } = element;
  if (written === 'element-available')
    return define(['string'], 'boolean', ([name]) => ELEMENTS.has(expand(name, scope, true)));
  if (written === 'function-available') {
    compilation.asksAboutFunctions = true;
    return define(['string'], 'boolean', ([name], frame) => isAvailable(expand(name, scope), frame));
  }
  if (!written.includes(':')) {
    const make = XSLT_FUNCTIONS.get(written);
    if (make !== undefined) return make(element, stylesheet);
    const missing = new DynamicError(`XSLT 1.0 has no function ${written}(): ${USE_SAXON}`, 'XPST0017');
    if (!element.isForwardsCompatible && !compilation.asksAboutFunctions) throw missing;
    return anyArguments(() => {
      throw missing;
    });
  }
  const name = expand(written, scope);
  const own = stylesheet.functions.get(name);
  if (settings.functions.has(name)) return callersFunction(name, written);
  if (own !== undefined) return ownFunction(own, written);
  return EXSLT_FUNCTIONS.get(name) ?? callersFunction(name, written, element.version >= 2);
}

function isAvailable(name: string, { transformation }: Frame): boolean {
  const { settings, stylesheet } = transformation;
  const tables = [SIGNATURES, XSLT_FUNCTIONS, EXSLT_FUNCTIONS, settings.functions, stylesheet.functions];
  return (
    ['element-available', 'function-available', EVALUATE].includes(name) || tables.some((table) => table.has(name))
  );
}

function anyArguments(call: (args: Value[], frame: Frame) => Value): HostFunction {
  return {
    returns: 'any',
    least: 0,
    most: Infinity,
    isContextFree: false,
    compile(written, compiler) {
      const args = written.map((arg) => compiler.value(arg));
      return (node, run) =>
        call(
          args.map((arg) => arg(node, run)),
          run as Frame,
        );
    },
  };
}

/** It is looked up when it is called, since each transformation can bring its own. */
function callersFunction(name: string, written: string, mayBeLater = false): HostFunction {
  return anyArguments((args, { transformation }) => {
    const call = transformation.settings.functions.get(name);
    if (call === undefined) {
      const problem = `There is no function ${written}()${mayBeLater ? ` (${USE_SAXON})` : ''}`;
      const advice = `to supply your own, pass { functions: { ${JSON.stringify(name)}: fn } }`;
      throw new DynamicError({ problem, advice, option: 'functions', subject: name }, 'XTDE1425');
    }
    let result: unknown;
    try {
      result = call(...(args.map((arg) => (typeof arg === 'object' ? [...arg] : arg)) as never[]));
    } catch (cause) {
      throw new DynamicError(`${written}() failed: ${messageOf(cause)}`, null, 'TRANSFORM_FAILED', cause);
    }
    return transformation.toValue(result, `The result of ${written}()`);
  });
}

/** A `func:function`, whose current node is the context node of the call. */
function ownFunction(template: Template, name: string): HostFunction {
  return {
    returns: 'any',
    least: 0,
    most: Infinity,
    isContextFree: false,
    readsPosition: true,
    compile(written, compiler) {
      const slots = [...template.parameters.values()];
      const args = written.map((arg) => compiler.value(arg));
      const enter = (node: StoredNode, caller: Frame): Frame => {
        if (args.length > slots.length) {
          throw new DynamicError(`${name}() cannot take ${args.length} argument(s)`, 'XPST0017');
        }
        const frame = caller.callee(template.slots);
        for (let i = 0; i < args.length; i++) frame.variables[slots[i]] = args[i](node, caller);
        frame.current = node;
        frame.out = new TreeBuilder();
        return frame;
      };
      // Each level of a recursion keeps this on the stack, so it leaves what it can to functions that return.
      return (node, run) => {
        const frame = enter(node, run as Frame);
        const { site } = frame.transformation;
        complete(template.body(frame));
        frame.transformation.site = site;
        return resultOf(frame, name);
      };
    },
  };
}

function resultOf({ out, result = '' }: Frame, name: string): Value {
  const made = childrenOf((out as TreeBuilder).finish());
  if (made.every((node) => node._kind === Kind.Text && isWhitespace(node._text))) return result;
  throw new DynamicError(`${name}() makes output outside its func:result`, null);
}
