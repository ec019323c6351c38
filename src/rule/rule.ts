import { IllegalArgumentException, quote } from '../errors.js';
import type { Node } from '../model/nodes.js';
import type { Pattern } from '../model/xpath.js';
import { DocumentFactory } from '../tree/document-factory.js';

/** What a rule does with a node: a function, or an object with `run` as in dom4j. */
export type Action = ((node: Node) => void) | { run(node: Node): void };

/** A pattern with an action, like an XSLT template. Set its mode and priority before adding it to a stylesheet. */
export class Rule {
  private readonly pattern: Pattern;
  private action: Action | null;
  private mode: string | null = null;
  private priority: number | null = null;
  private importPrecedence = 0;

  constructor(pattern: Pattern | string, action?: Action | null) {
    if (pattern == null || pattern instanceof Rule) {
      throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `A rule needs a pattern, not ${quote(pattern)}`);
    }
    this.pattern = typeof pattern === 'string' ? DocumentFactory.getInstance().createPattern(pattern) : pattern;
    this.action = action ?? null;
  }

  /** The nodes that the rule is for. */
  getPattern(): Pattern {
    return this.pattern;
  }

  /** Whether the pattern matches `node`. */
  matches(node: Node): boolean {
    return this.pattern.matches(node);
  }

  /** The action, or `null` for a rule that does nothing. */
  getAction(): Action | null {
    return this.action;
  }

  /** Sets the action. */
  setAction(action: Action | null): this {
    this.action = action;
    return this;
  }

  /** The mode in which the rule applies; `null` is the default mode. */
  getMode(): string | null {
    return this.mode;
  }

  /** Sets the mode in which the rule applies. */
  setMode(mode: string | null): this {
    this.mode = mode;
    return this;
  }

  /** The priority that was set, or else the pattern's. */
  getPriority(): number {
    return this._priorityOf(this.pattern);
  }

  /** Sets the priority. Of the rules that match, the highest wins, and then the one added last. */
  setPriority(priority: number): this {
    this.priority = priority;
    return this;
  }

  /** The import precedence, 0 unless set. */
  getImportPrecedence(): number {
    return this.importPrecedence;
  }

  /** Sets the import precedence, which counts before the priority. */
  setImportPrecedence(importPrecedence: number): this {
    this.importPrecedence = importPrecedence;
    return this;
  }

  /** @internal Each alternative of `a | b` has its own default priority. */
  _priorityOf(alternative: Pattern): number {
    return this.priority ?? alternative.getPriority();
  }
}
