// xsl:variable, xsl:param and xsl:with-param (XSLT 1.0 §11).
import type { NodeSet, Value } from '../../../xpath/engine/values.js';
import { NOTHING, capturing, sequence, type Instruction, type Pending } from '../runtime/control.js';
import type { Frame } from '../runtime/frame.js';
import { NO_ARGUMENTS, type Arguments } from '../runtime/templates.js';
import { TreeBuilder } from '../tree/builder.js';
import type { Context } from './context.js';
import type { StyleElement } from './element.js';
import { compileExpression, type Expression } from './expressions.js';
import { checkAttributes } from './syntax.js';

export function compileVariable(element: StyleElement, context: Context): Instruction {
  const slot = context.newSlot();
  const assign = compileAssignment(element, slot, context);
  context.declare(element.expand(element.required('name')), slot, element);
  return assign;
}

/** A caller has filled the slot already, or else it gets the default. */
export function compileParameter(element: StyleElement, context: Context): Instruction {
  const slot = context.template.slots;
  const name = element.expand(element.required('name'));
  if (context.template.parameters.has(name)) throw element.invalid(`$${name} is declared already`, 'XTSE0580');
  const assignDefault = compileVariable(element, context);
  context.template.parameters.set(name, slot);
  return (frame) => (frame.variables[slot] === undefined ? assignDefault(frame) : undefined);
}

/** Puts the value of a variable-binding element (§11.2) into a slot. */
export function compileAssignment(element: StyleElement, slot: number, context: Context): Instruction {
  const select = compileSelect(element, context);
  if (select !== null) return (frame) => void (frame.variables[slot] = select.evaluate(frame));
  const content = element.content();
  if (content.length === 0) return (frame) => void (frame.variables[slot] = '');
  return capturing(context.compile(content), TreeBuilder, (frame, builder) => {
    frame.variables[slot] = toFragment(builder);
  });
}

/** Compiles the `xsl:with-param` of a call, and runs `call` with their values. */
export function withArguments(
  elements: readonly StyleElement[],
  context: Context,
  call: (frame: Frame, args: Arguments) => Pending,
): Instruction {
  if (elements.length === 0) return (frame) => call(frame, NO_ARGUMENTS);
  const names: string[] = [];
  // Content can be suspended, so it is run beforehand, into a slot of the caller.
  const preparations = [NOTHING];
  const sources = elements.map((element): Expression<Value> | number => {
    checkAttributes(element);
    const name = element.expand(element.required('name'));
    if (names.includes(name)) throw element.invalid(`The parameter ${name} is passed twice`, 'XTSE0670');
    names.push(name);
    const select = compileSelect(element, context);
    if (select !== null) return select;
    const slot = context.newSlot();
    preparations.push(compileAssignment(element, slot, context));
    return slot;
  });
  const evaluateAndCall: Instruction = (frame) => {
    const values: Value[] = [];
    for (const source of sources)
      values.push(typeof source === 'number' ? frame.variables[source] : source.evaluate(frame));
    return call(frame, { names, values });
  };
  return sequence([...preparations, evaluateAndCall]);
}

export function compileSelect(element: StyleElement, context: Context): Expression<Value> | null {
  const select = element.attribute('select');
  if (select === null) return null;
  if (element.content().some((child) => typeof child !== 'string' || child.trim() !== '')) {
    throw element.invalid(`${element.name} cannot have both a select attribute and content`, 'XTSE0620');
  }
  return compileExpression(select, 'value', element, context);
}

/** A result tree fragment is the set of its root, so it serves wherever nodes do. */
function toFragment(builder: TreeBuilder): NodeSet {
  const root = builder.finish();
  return (root._fragment = [root]);
}
