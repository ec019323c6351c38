import type { Declaration } from '../../model/declarations.js';
import type { Definition } from '../../model/stored.js';

export function declarationsOf(definition: Definition | null | undefined): Declaration[] {
  return definition ? [...definition.internalDeclarations, ...definition.externalDeclarations] : [];
}

/** The replacement text by name; `null` for an external entity, whose address is relative to its own file. */
export function entityTexts(definition: Definition | null | undefined, isStandalone = false): Map<string, string | null> {
  const entities = new Map<string, string | null>(definition?.htmlEntities);
  const declarations = isStandalone ? (definition?.internalDeclarations ?? []) : declarationsOf(definition);
  // The first declaration of a name counts.
  for (const each of declarations.toReversed()) {
    if (each.type === 'internal-entity') entities.set(each.getName(), each.getValue());
    if (each.type === 'external-entity') entities.set(each.getName(), null);
  }
  return entities;
}
