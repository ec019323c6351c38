import type { Attribute, Element } from '../../index.js';
import { commonRole, keyOf, partsOf, type Language, type Role, type Typing } from '../language.js';
import { ANY, Patterns, namesOf, type Pattern } from './grammar.js';

/** Types of the same form, with which libxml2 leaves the references to us and prints nothing. */
const STAND_INS = new Map([
  ['IDREF', 'NCName'],
  ['IDREFS', 'NMTOKENS'],
]);

export const relaxNG: Language = {
  validator: 'RelaxNGValidator',
  // libxml2 checks RELAX NG by recursion, on a small stack.
  maxDepth: 256,
  link(files) {
    let hasReferences = false;
    const parts = new Set([files.main]);
    for (const part of parts) {
      const href = /^(include|externalRef)$/.test(part.getName()) ? part.attribute('href') : null;
      if (href !== null) parts.add(files.load(href));
      const standIn = STAND_INS.get(typeOf(part));
      if (standIn !== undefined) files.substitutes.set(part.attribute('type')!, standIn);
      hasReferences ||= standIn !== undefined;
      for (const child of partsOf(part)) parts.add(child);
    }
    return { entry: files.main, typing: () => (hasReferences ? typingBy(rolesIn(new Patterns(files))) : () => {}) };
  },
};

/** As RELAX NG's DTD compatibility has it, the names of an attribute and of its element decide its role. */
function rolesIn(patterns: Patterns): Map<string, Role> {
  const roles = new Map<string, Role>();
  const elements = new Set(patterns.start());
  for (const element of elements) {
    if (element.node.getName() !== 'element') continue;
    for (const leaf of patterns.contentOf(element)) {
      elements.add(leaf);
      if (leaf.node.getName() !== 'attribute') continue;
      const role = commonRole(patterns.contentOf(leaf).map(roleOf));
      for (const key of namesOf(element).flatMap((outer) => namesOf(leaf).map((inner) => `${outer} ${inner}`))) {
        roles.set(key, roles.has(key) ? commonRole([roles.get(key)!, role]) : role);
      }
    }
  }
  return roles;
}

function typingBy(roles: Map<string, Role>): Typing {
  return (root, visit) => {
    for (const attribute of root.selectNodes('descendant-or-self::*/@*') as Attribute[]) {
      const [outer, inner] = [attribute.getParent()!, attribute].map((node) =>
        keyOf(node.getNamespaceURI(), node.getName()),
      );
      const keys = [`${outer} ${inner}`, `${ANY} ${inner}`, `${outer} ${ANY}`, `${ANY} ${ANY}`];
      const role = roles.get(keys.find((key) => roles.has(key)) ?? '');
      if (role != null) visit(attribute, { collapses: false, role });
    }
  };
}

function roleOf({ node }: Pattern): Role {
  return STAND_INS.has(typeOf(node)) ? 'IDREF' : typeOf(node) === 'ID' ? 'ID' : null;
}

function typeOf(pattern: Element): string {
  return pattern.attributeValue('type')?.trim() ?? '';
}
