import { attributesOf, childrenOf, isBranchNode } from '../model/navigation.js';
import type { Node } from '../model/nodes.js';
import { stored, type StoredNode } from '../model/stored.js';
import type { Pattern, XPath } from '../model/xpath.js';
import { Kind } from '../xml/kind.js';
import { PatternIndex } from '../xpath/patterns/pattern-index.js';
import type { Action, Rule } from './rule.js';

interface Entry {
  readonly rule: Rule;
  readonly pattern: Pattern;
}

/**
 * Runs, for each node, the best rule that matches it, as XSLT does. Where none matches, a document or element passes
 * its attributes and children on, and text and attributes go to the value-of action.
 */
export class Stylesheet {
  /** Last added first. */
  private entries: Entry[] = [];
  private index: PatternIndex<Entry> | null = null;
  private modeName: string | null = null;
  private valueOfAction: Action | null = null;

  /** Adds a rule. */
  addRule(rule: Rule): void {
    const whole = rule.getPattern();
    for (const pattern of whole.getUnionPatterns() ?? [whole]) this.entries.unshift({ rule, pattern });
    this.index = null;
  }

  /** Removes a rule. */
  removeRule(rule: Rule): void {
    this.entries = this.entries.filter((entry) => entry.rule !== rule);
    this.index = null;
  }

  /** Removes all rules. */
  clear(): void {
    this.entries = [];
    this.index = null;
  }

  /** The mode that is used where a call names none; `null` is the default mode. */
  getModeName(): string | null {
    return this.modeName;
  }

  /** Sets the mode that is used where a call names none. */
  setModeName(modeName: string | null): void {
    this.modeName = modeName;
  }

  /** The action for text and attributes that no rule matches, or `null`. */
  getValueOfAction(): Action | null {
    return this.valueOfAction;
  }

  /** Sets the action for text and attributes that no rule matches. */
  setValueOfAction(action: Action | null): void {
    this.valueOfAction = action;
  }

  /** Runs the best rule for each node of `input`. */
  run(input: Node | readonly Node[], mode: string | null = this.modeName): void {
    const pending = [input].flat().map(stored).reverse();
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      const rule = this.bestRule(node, mode);
      if (rule !== null) {
        perform(rule.getAction(), node);
      } else if (node._kind === Kind.Text || node._kind === Kind.CDATA || node._kind === Kind.Attribute) {
        perform(this.valueOfAction, node);
      } else {
        for (const child of childrenIfAny(node).reverse()) pending.push(child);
        if (node._kind === Kind.Element) for (const attribute of attributesOf(node).reverse()) pending.push(attribute);
      }
    }
  }

  /** Runs the rules on the children of `input`. As in dom4j, a string here is a mode. */
  applyTemplates(input: Node | readonly Node[], mode?: string | null): void;
  /** Runs the rules on what `xpath` selects from `input`. */
  applyTemplates(input: Node | readonly Node[], xpath: XPath, mode?: string | null): void;
  applyTemplates(input: Node | readonly Node[], second?: XPath | string | null, mode?: string | null): void {
    if (typeof second === 'object' && second !== null) this.run(second.selectNodes(input), mode);
    else this.run([input].flat().map(stored).flatMap(childrenIfAny), second);
  }

  private bestRule(node: StoredNode, mode: string | null): Rule | null {
    let best: Entry | null = null;
    this.index ??= new PatternIndex(this.entries, ({ pattern }) => ({
      kind: pattern.getMatchType(),
      name: pattern.getMatchesNodeName(),
    }));
    for (const entry of this.index.candidates(node)) {
      if (entry.rule.getMode() !== mode || (best !== null && !outranks(entry, best))) continue;
      if (entry.pattern.matches(node)) best = entry;
    }
    return best?.rule ?? null;
  }
}

function childrenIfAny(node: StoredNode): StoredNode[] {
  return isBranchNode(node) ? childrenOf(node) : [];
}

function outranks(a: Entry, b: Entry): boolean {
  const precedence = a.rule.getImportPrecedence() - b.rule.getImportPrecedence();
  return (precedence || a.rule._priorityOf(a.pattern) - b.rule._priorityOf(b.pattern)) > 0;
}

function perform(action: Action | null, node: Node): void {
  if (typeof action === 'function') action(node);
  else action?.run(node);
}
