// Compiles a rule: its context, its variables, and its assertions with their messages.
import { quote } from '../../errors.js';
import { normalizeSpace } from '../../xml/characters.js';
import { nameOf } from '../../xpath/engine/functions.js';
import type { Frame } from './frame.js';
import type { Alternative, Query } from './query-binding.js';
import type { Scope } from './scope.js';
import type { Source } from './source.js';

/** What a problem says of the assertion that it comes from. */
export interface Labels {
  readonly id?: string;
  readonly flag?: string;
  readonly role?: string;
}

export interface Assertion {
  /** The value of `test` that makes a problem: `false` for an `assert`, and `true` for a `report`. */
  readonly failsIf: boolean;
  readonly test: Query;
  readonly testText: string;
  readonly labels: Labels;
  /** Selects the node to blame, if that is not the context node. */
  readonly subject: Query | null;
  message(frame: Frame): string;
}

export interface Rule {
  /** Of the rules with the same pattern, a node gets only the first that matches. */
  readonly pattern: Source;
  readonly alternatives: readonly Alternative[];
  readonly contextText: string;
  readonly labels: Labels;
  readonly assertions: readonly Assertion[];
}

/** Finds an abstract rule by its ID. */
export type AbstractRules = (id: string) => Source | undefined;

export function compileRule(pattern: Source, outer: Scope, abstractRules: AbstractRules): Rule {
  const rule = outer.source;
  rule.refuse('visit-each');
  const alternatives = outer.pattern('context');
  const assertions: Assertion[] = [];
  let scope = outer;
  for (const child of contentOf(rule, abstractRules)) {
    if (child.name === 'assert' || child.name === 'report') {
      assertions.push(compileAssertion(scope.at(child), scope.at(rule)));
    } else {
      const [name, variable] = scope.at(child).define(false);
      variable.query();
      scope = scope.with(name, variable);
    }
  }
  return { pattern, alternatives, contextText: rule.required('context'), labels: labelsOf(rule, rule), assertions };
}

/** The variables and assertions of a rule, with those of another rule in the place of each `extends`. */
function contentOf(rule: Source, abstractRules: AbstractRules): Source[] {
  return rule.children('let', 'xsl:variable', 'assert', 'report', 'extends').flatMap((child) => {
    if (child.name !== 'extends') return child;
    if (child.attribute('href') !== null) return contentOf(child.referenced(), abstractRules);
    const id = child.required('rule').trim();
    const base = abstractRules(id);
    if (base === undefined) throw child.invalid(`No abstract rule has the ID ${quote(id)}`);
    return contentOf(child.follow(base.element), abstractRules);
  });
}

function compileAssertion(scope: Scope, ofRule: Scope): Assertion {
  const { source } = scope;
  const testText = normalizeSpace(source.required('test'));
  const failsIf = source.name === 'report';
  const subject = [scope, ofRule].find((each) => each.source.attribute('subject') !== null)?.query('subject') ?? null;
  const test = scope.query('test');
  const pieces = compileMessage(scope);
  const message = (frame: Frame): string =>
    normalizeSpace(pieces.map((piece) => piece(frame)).join('')) || `The test ${quote(testText)} is ${failsIf}`;
  return { failsIf, test, testText, labels: labelsOf(source, ofRule.source), subject, message };
}

/** An assertion with no flag or role of its own has its rule's. */
function labelsOf(source: Source, rule: Source): Labels {
  const labels = {
    id: source.attribute('id'),
    flag: source.attribute('flag') ?? rule.attribute('flag'),
    role: source.attribute('role') ?? source.attribute('severity') ?? rule.attribute('role'),
  };
  return Object.fromEntries(Object.entries(labels).filter(([, value]) => value !== null));
}

function compileMessage(scope: Scope): ((frame: Frame) => string)[] {
  return scope.source.content().flatMap((piece) => {
    if (typeof piece === 'string') return () => piece;
    const inner = scope.at(piece);
    if (piece.name === 'value-of' || piece.name === 'xsl:value-of') return inner.query('select').text;
    if (piece.name === 'name') return compileName(inner);
    if (piece.name === null || ['emph', 'dir', 'span'].includes(piece.name)) return compileMessage(inner);
    throw piece.unsupported('in a message');
  });
}

/** A `path` selects a node, though some schemas compute the name in it, as in `path="name(..)"`. */
function compileName(scope: Scope): (frame: Frame) => string {
  if (scope.source.attribute('path') === null) return (frame) => nameOf(frame.node, '_qualified');
  const path = scope.query('path');
  return (frame) => {
    const node = path.firstNode(frame);
    return node === null ? path.text(frame) : nameOf(node, '_qualified');
  };
}
