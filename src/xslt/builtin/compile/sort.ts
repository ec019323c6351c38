// xsl:sort (XSLT 1.0 §10).
import { quote } from '../../../errors.js';
import { parseNumber, type NodeSet } from '../../../xpath/engine/values.js';
import { DynamicError } from '../errors.js';
import type { Frame } from '../runtime/frame.js';
import type { Context } from './context.js';
import type { StyleElement } from './element.js';
import { compileExpression, fromTemplates, optionalTemplate, type Expression } from './expressions.js';
import { checkAttributes } from './syntax.js';

interface Ordering {
  readonly isNumeric: boolean;
  readonly direction: 1 | -1;
  /** `null` compares by character codes, which gives the same order everywhere. */
  readonly collator: Intl.Collator | null;
}

interface SortKey {
  readonly select: Expression<string>;
  readonly ordering: (frame: Frame) => Ordering;
}

/** Compares the nodes at two positions. */
type Comparator = (a: number, b: number) => number;

export function compileSort(
  elements: readonly StyleElement[],
  context: Context,
): ((nodes: NodeSet, frame: Frame) => NodeSet) | null {
  if (elements.length === 0) return null;
  const keys = elements.map((element) => compileKey(element, context));
  return (nodes, frame) => {
    const comparators = keys.map((key) => comparatorFor(key.ordering(frame), valuesOf(key.select, nodes, frame)));
    const compare = comparators.reduce((first, second) => (a, b) => first(a, b) || second(a, b));
    return nodes
      .map((_, i) => i)
      .sort(compare)
      .map((i) => nodes[i]);
  };
}

function compileKey(element: StyleElement, context: Context): SortKey {
  checkAttributes(element);
  element.children([]);
  const templates = ['data-type', 'order', 'case-order', 'lang'].map((name) =>
    optionalTemplate(name, element, context),
  );
  const choice = (name: string, value: string | null, ...choices: string[]): string | null => {
    if (value === null || choices.includes(value)) return value;
    if (element.isForwardsCompatible) return null;
    throw new DynamicError(`The ${name} of xsl:sort must be ${choices.join(' or ')}, not ${quote(value)}`, 'XTDE0030');
  };
  return {
    select: compileExpression(element.attribute('select') ?? '.', 'string', element, context),
    ordering: fromTemplates(templates, element, ([type, order, caseOrder, language]) => ({
      // A type with a prefix is another processor's own.
      isNumeric: !type?.includes(':') && choice('data-type', type, 'text', 'number') === 'number',
      direction: choice('order', order, 'ascending', 'descending') === 'descending' ? -1 : 1,
      collator: collatorFor(language, choice('case-order', caseOrder, 'upper-first', 'lower-first')),
    })),
  };
}

function collatorFor(language: string | null, caseOrder: string | null): Intl.Collator | null {
  if (!language && caseOrder === null) return null;
  const options = {
    caseFirst: caseOrder === null ? undefined : caseOrder === 'upper-first' ? 'upper' : 'lower',
  } as const;
  try {
    return new Intl.Collator([language?.replace('_', '-') || 'en', 'en'], options);
  } catch {
    // The language is not a well-formed tag.
    return new Intl.Collator('en', options);
  }
}

function valuesOf(select: Expression<string>, nodes: NodeSet, outer: Frame): string[] {
  const { current, position, size } = outer;
  outer.size = nodes.length;
  const values = nodes.map((node, i) => {
    outer.current = node;
    outer.position = i + 1;
    return select.evaluate(outer);
  });
  Object.assign(outer, { current, position, size });
  return values;
}

function comparatorFor({ isNumeric, direction, collator }: Ordering, texts: readonly string[]): Comparator {
  if (isNumeric) {
    const numbers = texts.map((text) => (text.endsWith('Infinity') ? Number(text) : parseNumber(text)));
    // NaN comes before all numbers.
    const isNumber = (i: number): number => Number(!Number.isNaN(numbers[i]));
    return (a, b) => direction * (numbers[a] - numbers[b] || isNumber(a) - isNumber(b));
  }
  if (collator !== null) return (a, b) => direction * collator.compare(texts[a], texts[b]);
  return (a, b) => (texts[a] === texts[b] ? 0 : texts[a] < texts[b] ? -direction : direction);
}
