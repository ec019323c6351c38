// Finding and calling templates (XSLT 1.0 §5 and §6).
import { childrenOf, isBranchNode } from '../../../model/navigation.js';
import type { StoredNode } from '../../../model/stored.js';
import { Kind } from '../../../xml/kind.js';
import type { NodeSet, Value } from '../../../xpath/engine/values.js';
import { PatternIndex } from '../../../xpath/patterns/pattern-index.js';
import type { PathPattern } from '../compile/expressions.js';
import type { Precedence } from '../compile/modules.js';
import { DynamicError } from '../errors.js';
import { copyLeaf } from '../tree/copy.js';
import { NOTHING, Suspension, type Instruction, type Pending } from './control.js';
import { Frame } from './frame.js';

/** How deep calls may nest, those in tail position too. It is what ends an endless recursion. */
const MAX_DEPTH = 250_000;
const CALLS_ON_STACK = 32;

/** It is made empty and filled later, so that templates can call each other. A `func:function` is one too. */
export class Template {
  body: Instruction = NOTHING;
  slots = 0;
  /** The slot of each parameter, in the order of their declarations. */
  readonly parameters = new Map<string, number>();
}

/** One alternative of a template's pattern. */
export interface Rule {
  readonly pattern: PathPattern;
  readonly template: Template;
  readonly mode: Mode;
  readonly precedence: Precedence;
  readonly priority: number;
}

/** What the `xsl:with-param` of one call give. */
export interface Arguments {
  readonly names: readonly string[];
  readonly values: readonly Value[];
}

export const NO_ARGUMENTS: Arguments = { names: [], values: [] };

export class Mode {
  /** In the order of the stylesheet. */
  readonly rules: Rule[] = [];
  private index: PatternIndex<Rule> | null = null;

  /** The best rule for `node`; with an `importer`, the best of those that it imports. Of equals, the last wins. */
  find(node: StoredNode, frame: Frame, importer: Precedence | null): Rule | null {
    const candidates = (this.index ??= this.buildIndex()).candidates(node);
    for (let i = 0; i < candidates.length; i++) {
      const rule = candidates[i];
      const { level } = rule.precedence;
      if (importer !== null && (level >= importer.level || level < importer.lowestImported)) continue;
      if (rule.pattern.matchesAsCurrent(node, frame)) return rule;
    }
    return null;
  }

  private buildIndex(): PatternIndex<Rule> {
    const bestFirst = this.rules
      .toReversed()
      .sort((a, b) => b.precedence.level - a.precedence.level || b.priority - a.priority);
    return new PatternIndex(bestFirst, ({ pattern }) => pattern);
  }
}

export function applyTemplates(nodes: NodeSet, mode: Mode, args: Arguments, caller: Frame, start = 0): Pending {
  for (let i = start, size = nodes.length; i < size; i++) {
    const pending = applyRule(mode.find(nodes[i], caller, null), nodes[i], i + 1, size, mode, args, caller);
    if (!pending) continue;
    return i + 1 === size ? pending : pending.followedBy(applyTemplates.bind(null, nodes, mode, args, caller, i + 1));
  }
}

export function applyImports(caller: Frame): Pending {
  if (caller.rule === null) {
    throw new DynamicError('xsl:apply-imports needs a current template rule, and xsl:for-each has none', 'XTDE0560');
  }
  const { current, position, size } = caller;
  const { mode, precedence } = caller.rule;
  return applyRule(mode.find(current, caller, precedence), current, position, size, mode, NO_ARGUMENTS, caller);
}

export function callTemplate(template: Template, args: Arguments, caller: Frame): Pending {
  return enter(template, args, caller.callee(template.slots));
}

function applyRule(
  rule: Rule | null,
  node: StoredNode,
  position: number,
  size: number,
  mode: Mode,
  args: Arguments,
  caller: Frame,
): Pending {
  if (rule === null) return applyBuiltInRule(node, mode, args, caller);
  const frame = new Frame(caller.transformation, node, caller.out, caller.depth + 1, rule.template.slots);
  frame.position = position;
  frame.size = size;
  frame.rule = rule;
  return enter(rule.template, args, frame);
}

/** §5.8. Parameters are passed on, as in libxslt and in later versions of XSLT. */
function applyBuiltInRule(node: StoredNode, mode: Mode, args: Arguments, caller: Frame): Pending {
  if (node._kind === Kind.Text) return copyLeaf(node, caller.out);
  if (node._kind === Kind.Attribute) return caller.out.text(node._text);
  if (!isBranchNode(node) || node._first === null) return;
  return run(applyTemplates.bind(null, childrenOf(node), mode, args), caller.callee(0));
}

function enter({ parameters, body }: Template, { names, values }: Arguments, frame: Frame): Pending {
  for (let i = 0; i < names.length; i++) {
    const slot = parameters.get(names[i]);
    if (slot !== undefined) frame.variables[slot] = values[i];
  }
  return run(body, frame);
}

function run(body: Instruction, frame: Frame): Pending {
  if (frame.depth % CALLS_ON_STACK !== 0) return body(frame);
  if (frame.depth <= MAX_DEPTH) return new Suspension(body.bind(null, frame));
  const reason = `Templates are nested more than ${MAX_DEPTH} deep: look for one that never stops calling itself`;
  throw new DynamicError(reason, null);
}
