import { isElement, type Attribute, type Element } from '../index.js';
import type { SchemaProblem } from './errors.js';
import type { Role } from './language.js';
import { problemAt } from './locator.js';

/** Checks that each IDREF of one document has its ID. libxml2 does not for XSD, and for RELAX NG only prints it. */
export class References {
  private readonly values: { node: Element | Attribute; role: Role; tokens: string[] }[] = [];

  note(node: Element | Attribute, role: Role, collapsed: string): void {
    if (role !== null && collapsed !== '') this.values.push({ node, role, tokens: collapsed.split(' ') });
  }

  /** Nodes that have one of the `known` problems get no further one. */
  problems(known: readonly SchemaProblem[]): SchemaProblem[] {
    const faulty = new Set(known.map(({ node }) => node));
    const targets = new Set(this.values.flatMap(({ role, tokens }) => (role === 'IDREF' ? [] : tokens)));
    const ids = new Set<string>();
    const problems: SchemaProblem[] = [];
    for (const { node, role, tokens } of this.values) {
      for (const token of tokens) {
        const isDangling = role === 'IDREF' && !targets.has(token);
        if (!faulty.has(node) && (isDangling || (role === 'ID' && ids.has(token)))) {
          const fault = isDangling ? `No element has the ID '${token}'` : `The ID '${token}' is already in use`;
          problems.push(problemAt(node, `${describe(node)}: ${fault}.`));
        }
        if (role === 'ID') ids.add(token);
      }
    }
    return problems;
  }
}

/** As libxml2's messages begin. */
function describe(node: Element | Attribute): string {
  const name = `'${node.getQualifiedName()}'`;
  return isElement(node) ? `Element ${name}` : `${describe(node.getParent()!)}, attribute ${name}`;
}
