// The instructions that decide what runs: calls, loops, conditions and messages.
import { childrenOf, isBranchNode } from '../../../model/navigation.js';
import type { StoredNode } from '../../../model/stored.js';
import type { NodeSet } from '../../../xpath/engine/values.js';
import { DynamicError } from '../errors.js';
import { NOTHING, type Instruction, type Pending } from '../runtime/control.js';
import type { Frame } from '../runtime/frame.js';
import { applyImports, applyTemplates, callTemplate, type Rule } from '../runtime/templates.js';
import type { Context } from './context.js';
import type { StyleElement } from './element.js';
import { compileExpression } from './expressions.js';
import { withText } from './result-nodes.js';
import { compileSort } from './sort.js';
import { checkAttributes, missing, splitLeading } from './syntax.js';
import { withArguments } from './variables.js';

export function compileApplyTemplates(element: StyleElement, context: Context): Instruction {
  const children = element.children(['sort', 'with-param']);
  const named = (name: string): StyleElement[] => children.filter(({ xsl }) => xsl === name);
  const [written, modeName] = [element.attribute('select'), element.attribute('mode')];
  const select = written === null ? null : compileExpression(written, 'nodes', element, context);
  const sort = compileSort(named('sort'), context);
  const mode = context.stylesheet.mode(modeName === null ? '' : element.expand(modeName));
  return withArguments(named('with-param'), context, (frame, args) => {
    const { current } = frame;
    const nodes = select !== null ? select.evaluate(frame) : isBranchNode(current) ? childrenOf(current) : [];
    return applyTemplates(sort === null ? nodes : sort(nodes, frame), mode, args, frame);
  });
}

export function compileApplyImports(element: StyleElement): Instruction {
  element.children([]);
  return (frame) => {
    frame.transformation.site = element.node;
    return applyImports(frame);
  };
}

export function compileCallTemplate(element: StyleElement, context: Context): Instruction {
  const name = element.expand(element.required('name'));
  const template = context.stylesheet.templates.get(name);
  if (template === undefined) return missing(element, `template named ${name}`, 'XTSE0650');
  const site = element.node;
  return withArguments(element.children(['with-param']), context, (frame, args) => {
    frame.transformation.site = site;
    return callTemplate(template, args, frame);
  });
}

/** What `xsl:for-each` puts back when it ends. */
interface Focus {
  readonly current: StoredNode;
  readonly position: number;
  readonly size: number;
  readonly rule: Rule | null;
}

export function compileForEach(element: StyleElement, context: Context): Instruction {
  const select = compileExpression(element.required('select'), 'nodes', element, context);
  const [keys, content] = splitLeading(element, 'sort');
  const sort = compileSort(keys, context);
  const body = context.compile(content);
  const loopFrom = (frame: Frame, nodes: NodeSet, outer: Focus, start: number): Pending => {
    for (let i = start; i < nodes.length; i++) {
      frame.current = nodes[i];
      frame.position = i + 1;
      const pending = body(frame);
      if (pending) return pending.followedBy(loopFrom.bind(null, frame, nodes, outer, i + 1));
    }
    ({ current: frame.current, position: frame.position, size: frame.size, rule: frame.rule } = outer);
  };
  return (frame) => {
    const selected = select.evaluate(frame);
    if (selected.length === 0) return;
    const nodes = sort === null ? selected : sort(selected, frame);
    const { current, position, size, rule } = frame;
    frame.size = nodes.length;
    frame.rule = null;
    return loopFrom(frame, nodes, { current, position, size, rule }, 0);
  };
}

export function compileIf(element: StyleElement, context: Context): Instruction {
  const test = compileExpression(element.required('test'), 'boolean', element, context);
  const body = context.compile(element.content());
  return (frame) => (test.evaluate(frame) ? body(frame) : undefined);
}

export function compileChoose(element: StyleElement, context: Context): Instruction {
  const children = element.children(['when', 'otherwise']);
  children.forEach(checkAttributes);
  const last = children.at(-1)?.xsl === 'otherwise' ? children.pop()! : null;
  if (children.length === 0 || children.some(({ xsl }) => xsl !== 'when')) {
    throw element.invalid('xsl:choose must hold one or more xsl:when, and then at most one xsl:otherwise', 'XTSE0010');
  }
  const tests = children.map((when) => compileExpression(when.required('test'), 'boolean', when, context));
  const bodies = children.map((when) => context.compile(when.content()));
  const otherwise = last === null ? NOTHING : context.compile(last.content());
  return (frame) => {
    for (let i = 0; i < tests.length; i++) if (tests[i].evaluate(frame)) return bodies[i](frame);
    return otherwise(frame);
  };
}

export function compileMessage(element: StyleElement, context: Context): Instruction {
  context.hasMessage = true;
  const terminates = element.isYes('terminate');
  return withText(element, context, ({ transformation }, message) => {
    transformation.settings.onMessage?.(message);
    if (terminates) throw new DynamicError(`The stylesheet stopped: ${message.trim()}`, 'XTMM9000', 'TERMINATED');
  });
}
