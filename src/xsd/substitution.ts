import { derivationOf, type ElementDeclaration, type Term, type Type } from './components.js';

/** What may stand where `head` is referred to: itself, or a choice among its substitution group. */
export function substitutesFor(
  head: ElementDeclaration,
  members: ReadonlyMap<ElementDeclaration, readonly ElementDeclaration[]>,
): Term {
  const group = new Set([head]);
  if (!head.blocked.includes('substitution')) {
    for (const each of group) for (const member of members.get(each) ?? []) group.add(member);
  }
  const usable = [...group].filter((each) => !each.isAbstract && !isBlocked(each.type, head));
  return usable.length === 1
    ? usable[0]
    : { kind: 'choice', particles: usable.map((term) => ({ min: 1, max: 1, term })) };
}

/** Whether the `block` of the element or of its type rules out `type` in its place. */
export function isBlocked(type: Type, { type: declared, blocked }: ElementDeclaration): boolean {
  const all = declared.kind === 'complex' ? [...blocked, ...declared.blocked] : blocked;
  return all.length > 0 && (derivationOf(type, declared) ?? []).some((step) => all.includes(step.derivation));
}
