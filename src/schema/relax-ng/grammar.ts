// Follows a sound RELAX NG schema through its references, includes and nested grammars.
import type { Element } from '../../index.js';
import type { ReferencedFiles } from '../../peers/referenced-files.js';
import { expanded, splitQName } from '../../xsd/names.js';

/** The name of a wildcard. */
export const ANY = '*';
const START = '';
const LEAVES = ['element', 'attribute', 'data', 'value', 'text', 'empty'];
const NAME_CLASSES = ['name', 'anyName', 'nsName'];

/** An element of a schema, with what it inherits. */
export interface Pattern {
  readonly node: Element;
  /** The `ns` in force on it. */
  readonly ns: string;
  readonly grammar: Grammar | null;
}

interface Grammar {
  readonly parent: Grammar | null;
  readonly definitions: Map<string, Pattern[]>;
  readonly leaves: Map<string, Pattern[]>;
}

export class Patterns {
  constructor(
    private readonly main: Element,
    private readonly files: ReferencedFiles,
  ) {}

  start(): Pattern[] {
    return this.leavesOf(inside({ ns: '', grammar: null }, this.main));
  }

  /** The elements, attributes and values that an element or attribute may hold directly. */
  contentOf(holder: Pattern): Pattern[] {
    return this.leavesOfAll(childrenOf(holder).slice(holder.node.attribute('name') === null ? 1 : 0));
  }

  private leavesOf(pattern: Pattern): Pattern[] {
    const { node, grammar } = pattern;
    const kind = node.getName();
    if (LEAVES.includes(kind)) return [pattern];
    if (kind === 'ref' || kind === 'parentRef') {
      return this.defined((kind === 'ref' ? grammar : grammar?.parent) ?? null, nameOf(node));
    }
    if (kind === 'externalRef') return this.leavesOf(this.fileOf(pattern));
    if (kind !== 'grammar') return this.leavesOfAll(childrenOf(pattern));
    const inner: Grammar = { parent: grammar, definitions: new Map(), leaves: new Map() };
    for (const definition of this.definitionsIn({ ...pattern, grammar: inner })) {
      const name = nameOf(definition.node);
      inner.definitions.set(name, [...(inner.definitions.get(name) ?? []), definition]);
    }
    return this.defined(inner, START);
  }

  private leavesOfAll(patterns: readonly Pattern[]): Pattern[] {
    return [...new Set(patterns.flatMap((each) => this.leavesOf(each)))];
  }

  private defined(grammar: Grammar | null, name: string): Pattern[] {
    if (grammar?.leaves.has(name) === false) {
      // Set first, so that a definition which refers to itself ends.
      grammar.leaves.set(name, []).set(name, this.leavesOfAll(grammar.definitions.get(name) ?? []));
    }
    return grammar?.leaves.get(name) ?? [];
  }

  private definitionsIn(container: Pattern): Pattern[] {
    return childrenOf(container).flatMap((child) => {
      const kind = child.node.getName();
      if (kind !== 'div' && kind !== 'include') return child;
      const own = this.definitionsIn(child);
      const overridden = new Set(own.map(({ node }) => nameOf(node)));
      const included = kind === 'include' ? this.definitionsIn(this.fileOf(child)) : [];
      return [...own, ...included.filter(({ node }) => !overridden.has(nameOf(node)))];
    });
  }

  private fileOf(reference: Pattern): Pattern {
    return inside(reference, this.files.load(reference.node.attribute('href')!));
  }
}

/** The expanded names that an element or attribute pattern allows. */
export function namesOf(pattern: Pattern): string[] {
  const { node } = pattern;
  const name = node.attributeValue('name');
  if (name === null) return namesIn(childrenOf(pattern)[0]);
  return [resolveName(name, node, node.getName() === 'attribute' ? (node.attributeValue('ns') ?? '') : pattern.ns)];
}

function namesIn(nameClass: Pattern): string[] {
  const { node, ns } = nameClass;
  if (!NAME_CLASSES.includes(node.getName())) return childrenOf(nameClass).flatMap(namesIn);
  return [node.getName() === 'name' ? resolveName(node.getText(), node, ns) : ANY];
}

function childrenOf(pattern: Pattern): Pattern[] {
  return schemaChildren(pattern.node).map((node) => inside(pattern, node));
}

function inside({ ns, grammar }: Omit<Pattern, 'node'>, node: Element): Pattern {
  return { node, ns: node.attributeValue('ns') ?? ns, grammar };
}

function nameOf(definition: Element): string {
  return definition.attributeValue('name')?.trim() ?? START;
}

/** The expanded form of a name that is written on `element`. */
function resolveName(written: string, element: Element, unprefixedURI: string): string {
  const [prefix, local] = splitQName(written.trim());
  return expanded({
    uri: prefix === '' ? unprefixedURI : (element.getNamespaceForPrefix(prefix)?.getURI() ?? ''),
    local,
  });
}

/** The children that are RELAX NG, without the annotations in other namespaces. */
export function schemaChildren(element: Element): Element[] {
  return element.elements().filter((child) => child.getNamespaceURI() === element.getNamespaceURI());
}
