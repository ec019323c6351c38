// The extension elements of EXSLT: exsl:document and func:result.
import { ancestorsOf } from '../../../model/navigation.js';
import type { QName } from '../../../xml/qname.js';
import { XSLT } from '../../../xml/uris.js';
import type { Value } from '../../../xpath/engine/values.js';
import { DynamicError } from '../errors.js';
import { serialize } from '../output/serialize.js';
import { OUTPUT_ATTRIBUTES, readOutputSettings } from '../output/settings.js';
import { capturing, sequence, type Instruction } from '../runtime/control.js';
import type { Frame } from '../runtime/frame.js';
import { TreeBuilder } from '../tree/builder.js';
import type { Context } from './context.js';
import type { StyleElement } from './element.js';
import { compileValueTemplate, fill, optionalTemplate } from './expressions.js';
import { compileAssignment, compileSelect } from './variables.js';

export function compileResultDocument(element: StyleElement, context: Context): Instruction {
  const href = compileValueTemplate(element.required('href'), element, context);
  const templates = new Map(OUTPUT_ATTRIBUTES.map((name) => [name, optionalTemplate(name, element, context)]));
  return capturing(context.compile(element.content()), TreeBuilder, (frame, builder) => {
    const { transformation } = frame;
    const uri = fill(href, frame);
    transformation.site = element.node;
    // Stylesheets pass on their empty parameters here, and mean the default by that.
    const settings = readOutputSettings((name) => fill(templates.get(name) ?? '', frame) || null, element);
    const { onResultDocument } = transformation.settings;
    if (onResultDocument === undefined) {
      const problem = `The stylesheet makes a second result, ${uri}`;
      const advice = 'pass { onResultDocument } to receive it';
      throw new DynamicError({ problem, advice, option: 'onResultDocument' }, null);
    }
    const { text, toBytes } = serialize(builder.finish(), settings);
    onResultDocument(uri, text, toBytes);
  });
}

export function compileFunctionResult(element: StyleElement, context: Context): Instruction {
  if (!context.isFunction) throw element.invalid(`${element.name} can stand only in a func:function`, null);
  const binding = ancestorsOf(element.node).find(
    ({ _name: name }) => name._expanded === element.node._name._expanded || isBinding(name),
  );
  if (binding !== undefined) throw element.invalid(`${element.name} cannot stand in ${binding._name._qualified}`, null);
  const setResult = (frame: Frame, value: Value): void => {
    frame.transformation.site = element.node;
    if (frame.result !== undefined) throw new DynamicError('The function has a result already', null);
    frame.result = value;
  };
  const select = compileSelect(element, context);
  if (select !== null) return (frame) => setResult(frame, select.evaluate(frame));
  const slot = context.newSlot();
  return sequence([compileAssignment(element, slot, context), (frame) => setResult(frame, frame.variables[slot])]);
}

function isBinding({ _namespace: namespace, _local: local }: QName): boolean {
  return namespace._uri === XSLT && ['variable', 'param', 'with-param'].includes(local);
}
