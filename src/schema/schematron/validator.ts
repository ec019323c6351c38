// Checks a document against compiled rules, in one walk.
import { messageOf, quote } from '../../errors.js';
import { DocumentHelper, isAttribute, isElement, type Attribute, type Element } from '../../index.js';
import { pairCopies } from '../../model/pair-copies.js';
import { stored, type StoredDocument, type StoredElement, type StoredNode } from '../../model/stored.js';
import { rootOf } from '../../peers/plain-xml.js';
import { Kind } from '../../xml/kind.js';
import type { Schema } from '../compile-schema.js';
import type { SchemaProblem } from '../errors.js';
import { problemAt } from '../problem-locator.js';
import { Frame, Validation } from './frame.js';
import { Matcher } from './matching.js';
import type { Assertion, Labels, Rule } from './rules.js';
import { isDynamicError } from './scope.js';

/** A problem at any kind of node. */
interface Finding extends Labels {
  readonly node: StoredNode;
  readonly message: string;
}

export function validator(rules: readonly Rule[]): Schema['validate'] {
  const matcher = new Matcher(rules);
  return (given) => {
    const root = stored(rootOf(given, 'document')) as StoredElement;
    if (root._parent?._kind === Kind.Document)
      return check(root._parent, matcher).map((finding) => toProblem(finding, root));
    // Any other element is taken as a root, so that a rule for "/Invoice" finds one in an envelope.
    const copy = root.createCopy() as StoredElement;
    const findings = check(DocumentHelper.createDocument(copy) as StoredDocument, matcher);
    const originals = findings.length === 0 ? null : pairCopies(copy, root);
    return findings.map((finding) => toProblem({ ...finding, node: originals!.get(finding.node) ?? root }, root));
  };
}

function check(document: StoredDocument, matcher: Matcher<Rule>): Finding[] {
  const validation = new Validation(document);
  const findings: Finding[] = [];
  matcher.walk(document, (node, candidates) => {
    const frame = new Frame(node, validation);
    let fired: Rule | undefined;
    for (const [alternative, rule] of candidates) {
      if (rule.pattern === fired?.pattern) continue;
      try {
        if (!alternative.matches(frame)) continue;
      } catch (error) {
        findings.push({ node, message: cannotEvaluate('The context', rule.contextText, error), ...rule.labels });
        continue;
      }
      fired = rule;
      for (const assertion of rule.assertions) {
        const finding = test(assertion, frame);
        if (finding !== null) findings.push(finding);
      }
    }
  });
  return findings;
}

/** A test that cannot be evaluated, as when an amount is no number, is a problem too, and the other tests still run. */
function test({ test, testText, failsIf, subject, message, labels }: Assertion, frame: Frame): Finding | null {
  let evaluating = 'The test';
  try {
    if (test.boolean(frame) !== failsIf) return null;
    evaluating = 'The message of the test';
    return { node: subject?.firstNode(frame) ?? frame.node, message: message(frame), ...labels };
  } catch (error) {
    return { node: frame.node, message: cannotEvaluate(evaluating, testText, error), ...labels };
  }
}

function cannotEvaluate(what: string, text: string, error: unknown): string {
  if (!isDynamicError(error)) throw error;
  const reason = error instanceof RangeError ? 'A value is too large, or calls nest too deeply' : messageOf(error);
  return `${what} ${quote(text)} cannot be evaluated here. ${reason}`;
}

/** A problem has an element or an attribute for its node, so text blames its parent, and the document its root. */
function toProblem({ node, message, ...labels }: Finding, root: Element): SchemaProblem {
  const blamed = (isElement(node) || isAttribute(node) ? node : (node.getParent() ?? root)) as Element | Attribute;
  return { ...problemAt(blamed, message), ...labels };
}
