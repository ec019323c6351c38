// Finds the nodes that XSLT patterns match, without trying each pattern on each node.
import { isBranchNode, nextBelow } from '../../model/navigation.js';
import type { StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Compiler } from '../../xpath/engine/closures.js';
import { Run } from '../../xpath/engine/run.js';
import { ANY_KIND, matchedKind, matchedName } from '../../xpath/patterns/analysis.js';
import { compileMatcher } from '../../xpath/patterns/matcher.js';
import { PatternIndex } from '../../xpath/patterns/pattern-index.js';
import type { Path } from '../../xpath/syntax/ast.js';
import type { Frame } from './frame.js';
import type { Alternative } from './query-binding.js';
import { isDynamicError } from './scope.js';

/** An evaluation on the XPath 1.0 engine, whose closures find their variables in the frame. */
export class FrameRun extends Run {
  constructor(
    text: string,
    readonly frame: Frame,
    /** Whether the values of invariants are kept for the whole validation. */
    sharesInvariants = false,
  ) {
    super(text, frame.node);
    if (sharesInvariants) this.memos = frame.shared.memos;
    this.mayLeaveTree = true;
  }
}

/** What is invariant in a pattern is worked out once in a validation, unless the pattern calls `current()`. */
export function alternativeOf(path: Path, text: string, compiler: Compiler, callsCurrent: boolean): Alternative {
  const matcher = compileMatcher(path, compiler, !callsCurrent);
  const matches = (frame: Frame): boolean => {
    const { global } = frame.validation;
    const run = callsCurrent ? new FrameRun(text, frame) : global.once(matcher, () => new FrameRun(text, global));
    try {
      return matcher(frame.node, run);
    } catch (error) {
      // XSLT 3.0 §5.5.4: a pattern whose evaluation fails does not match. Running out of stack is no such failure.
      if (isDynamicError(error) && !(error instanceof RangeError)) return false;
      throw error;
    }
  };
  return { kind: matchedKind(path), name: matchedName(path), matches };
}

/** Things that apply where a pattern matches: rules, or the definitions of a key. */
export class Matcher<T extends { readonly alternatives: readonly Alternative[] }> {
  private readonly index: PatternIndex<readonly [Alternative, T]>;
  private readonly matchesAttributes: boolean;

  constructor(items: readonly T[]) {
    const entries = items.flatMap((item) => item.alternatives.map((alternative) => [alternative, item] as const));
    this.index = new PatternIndex(entries, ([alternative]) => alternative);
    this.matchesAttributes = entries.some(([{ kind }]) => kind === Kind.Attribute || kind === ANY_KIND);
  }

  /** Calls `visit`, in document order, for each node that some pattern could match, with those in their order. */
  walk(top: StoredNode, visit: (node: StoredNode, candidates: readonly (readonly [Alternative, T])[]) => void): void {
    const offer = (node: StoredNode): void => {
      const candidates = this.index.candidates(node);
      if (candidates.length > 0) visit(node, candidates);
      if (node._kind !== Kind.Element || !this.matchesAttributes) return;
      for (let attribute = node._firstAttribute; attribute !== null; attribute = attribute._next) offer(attribute);
    };
    offer(top);
    for (let node = isBranchNode(top) ? top._first : null; node !== null; node = nextBelow(node, top)) offer(node);
  }
}
