// The three ways to derive a simple type.
import { simpleBuiltIn } from './built-ins.js';
import { LIMITS, type SimpleType } from './components.js';
import type { SchemaNode } from './schema-node.js';

export const FACETS = [...LIMITS, 'enumeration', 'pattern', 'whiteSpace', 'explicitTimezone'];

/** `base` with the facets among the children of `restriction`. */
export function restricted(base: SimpleType, restriction: SchemaNode): SimpleType {
  const valuesOf = (facet: string): { text: string; at: SchemaNode['element'] }[] =>
    restriction
      .children()
      .filter(({ kind }) => kind === facet)
      .map((node) => ({ text: node.literal('value') ?? node.required('value'), at: node.element }));
  const patterns = valuesOf('pattern').map(({ text }) => text);
  const enumeration = valuesOf('enumeration');
  const limits = LIMITS.flatMap((limit) => valuesOf(limit).map(({ text }) => [limit, text.trim()]));
  const facets = {
    whiteSpace: restriction.child('whiteSpace')?.token('value') ?? base.facets.whiteSpace,
    patterns: patterns.length === 0 ? base.facets.patterns : [...base.facets.patterns, patterns],
    enumeration: enumeration.length === 0 ? base.facets.enumeration : enumeration,
    limits: { ...base.facets.limits, ...Object.fromEntries(limits) },
  };
  return { ...derived(base), facets };
}

export function listOf(item: SimpleType): SimpleType {
  const facets = { whiteSpace: 'collapse', patterns: [], limits: {} };
  return {
    ...derived(simpleBuiltIn('anySimpleType')),
    valueKind: 'list',
    innerTypes: [item],
    depth: item.depth + 1,
    facets,
  };
}

/** A member that is a plain union gives its own members, so that a chain of unions needs no recursion. */
export function unionOf(members: readonly SimpleType[]): SimpleType {
  const isPlainUnion = ({ valueKind, facets }: SimpleType): boolean =>
    valueKind === 'union' && facets.enumeration === undefined && facets.patterns.length === 0;
  const innerTypes = new Set(members.flatMap((member) => (isPlainUnion(member) ? member.innerTypes : [member])));
  const depth = [...innerTypes].reduce((deepest, inner) => Math.max(deepest, inner.depth), 0) + 1;
  return { ...derived(simpleBuiltIn('anySimpleType')), valueKind: 'union', innerTypes: [...innerTypes], depth };
}

function derived(base: SimpleType): SimpleType {
  return { ...base, name: null, documentation: '', base, builtIn: base.builtIn ?? base };
}
