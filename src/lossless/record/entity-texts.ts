import { declarationsOf, type StoredDtd } from '../../model/stored.js';

/** The replacement text by name; `null` for an external entity, whose address is relative to its own file. */
export function entityTexts(dtd: StoredDtd | null | undefined, isStandalone = false): Map<string, string | null> {
  const entities = new Map<string, string | null>(dtd?.htmlEntities);
  const declarations = isStandalone ? (dtd?.internalDeclarations ?? []) : declarationsOf(dtd);
  // The first declaration of a name counts.
  for (const each of declarations.toReversed()) {
    if (each.type === 'internal-entity') entities.set(each.getName(), each.getValue());
    if (each.type === 'external-entity') entities.set(each.getName(), null);
  }
  return entities;
}
