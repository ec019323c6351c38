import { isElement, type Attribute, type Element } from '../index.js';
import type { SchemaProblem } from './errors.js';
import { problemAt } from './problem-locator.js';
import type { IDType } from './value-types.js';

/** Checks that each IDREF of one document has its ID. libxml2 does not for XSD, and for RELAX NG only prints it. */
export class IDReferences {
  private readonly values: { node: Element | Attribute; idType: IDType; tokens: string[] }[] = [];

  note(node: Element | Attribute, idType: IDType, collapsed: string): void {
    if (idType !== null && collapsed !== '') this.values.push({ node, idType, tokens: collapsed.split(' ') });
  }

  /** Nodes that have one of the `known` problems get no further one. */
  problems(known: readonly SchemaProblem[]): SchemaProblem[] {
    const faulty = new Set(known.map(({ node }) => node));
    const targets = new Set(this.values.flatMap(({ idType, tokens }) => (idType === 'IDREF' ? [] : tokens)));
    const ids = new Set<string>();
    const problems: SchemaProblem[] = [];
    for (const { node, idType, tokens } of this.values) {
      for (const token of tokens) {
        const isDangling = idType === 'IDREF' && !targets.has(token);
        if (!faulty.has(node) && (isDangling || (idType === 'ID' && ids.has(token)))) {
          const fault = isDangling ? `No element has the ID '${token}'` : `The ID '${token}' is already in use`;
          problems.push(problemAt(node, `${describe(node)}: ${fault}.`));
        }
        if (idType === 'ID') ids.add(token);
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
