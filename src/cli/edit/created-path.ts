// For `set --create`: follows a path, and makes what is missing at its end.
import { Namespace, QName, isElement, isText, isCDATA, type Document, type Element, type Node } from '../../index.js';
import { spell, type Expr, type Name } from '../../xpath31/syntax/ast.js';
import type { Flags } from '../flags.js';
import { namespaceAdvice } from '../output/advice.js';
import { NoMatch, NodeError, UsageError } from '../output/failures.js';
import { Query, namespacesOf } from '../query.js';
import { syntaxTreeOf, version1TreeOf } from '../syntax-tree.js';
import { subjectOf } from './editing.js';

/** A step that can be made: a named child or attribute, or `text()`. */
type Step = { readonly kind: 'element' | 'attribute'; readonly name: Name } | { readonly kind: 'text' };

export class CreatedPath {
  private readonly namespaces: Record<string, string>;

  private constructor(
    private readonly path: Query,
    /** What must be there already: the first step, and all up to the last `//`, predicate or wildcard. */
    private readonly start: Query,
    private readonly steps: readonly Step[],
    /** For a path that ends in `@xmlns:p`, the prefix to declare on each of its `nodes`. */
    readonly declaredPrefix: string | null,
    private readonly flags: Flags,
  ) {
    this.namespaces = namespacesOf(flags);
  }

  static async of(path: Query, flags: Flags): Promise<CreatedPath> {
    // In `a | b/c` the last step is not that of the whole.
    const isOnePath = (await syntaxTreeOf(path.text)).kind === 'path';
    const [start, steps]: [string, Step[]] = isOnePath ? splitPath(path.text) : [path.text, []];
    const last = steps.at(-1);
    const declaredPrefix = last?.kind === 'attribute' && last.name.prefix === 'xmlns' ? last.name.local : null;
    if (declaredPrefix !== null) steps.pop();
    if (steps.some((step) => step.kind === 'attribute' && (step.name.prefix || step.name.local) === 'xmlns')) {
      throw new UsageError('xmlns declares a namespace, and is no attribute: to change one, use rename --namespace');
    }
    return new CreatedPath(path, new Query(start, flags), steps, declaredPrefix, flags);
  }

  /** The nodes at the end of the path, under each match of its start. */
  nodes(document: Document): Node[] {
    return this.steps.reduce(
      (nodes, step) => nodes.flatMap((node) => this.follow(step, node)),
      this.startNodes(document),
    );
  }

  private startNodes(document: Document): Node[] {
    try {
      return this.start.nodes(document);
    } catch (error) {
      if (!(error instanceof NoMatch) || error.advice !== null) throw error;
      const limit = 'which --create cannot make: it makes plain names below a match; for more, use add --unless';
      throw new NoMatch(`${error.problem}, ${limit}`);
    }
  }

  private follow(step: Step, parent: Node): readonly Node[] {
    if (!isElement(parent)) {
      throw new NodeError(
        `${subjectOf(parent)} is on the path ${this.path.text}, and cannot hold ${spellStep(step)}`,
        parent,
      );
    }
    if (step.kind === 'text') {
      const texts = [...parent.nodeIterator()].filter((node) => isText(node) || isCDATA(node));
      return texts.length > 0 ? texts : [parent];
    }
    const name = this.nameOf(step.name, step.kind === 'attribute', parent);
    if (step.kind === 'attribute') return [parent.attribute(name) ?? parent.addAttribute(name, '').attribute(name)!];
    const children = parent.elements(name);
    if (children.length > 0) return children;
    const inherited = parent.getNamespaceForPrefix('')?.getURI();
    if (name.getNamespaceURI() === '' && inherited && !('' in this.namespaces)) {
      const problem = `${subjectOf(parent)} has a default namespace, and ${spellStep(step)} would be made outside it`;
      throw new NodeError(`${problem}: ${namespaceAdvice(inherited, parent)}`, parent);
    }
    return [parent.addElement(name)];
  }

  /** The name that the step selects, with the prefix that the file has for its namespace. */
  private nameOf({ prefix, local }: Name, isAttribute: boolean, parent: Element): QName {
    const uri = prefix === '' ? (isAttribute ? '' : this.defaultURI(parent)) : this.prefixURI(prefix, parent);
    const known = uri === '' ? null : parent.getNamespaceForURI(uri);
    const isUsable = known !== null && (!isAttribute || known.getPrefix() !== '');
    return QName.get(local, isUsable ? known : Namespace.get(prefix, uri));
  }

  private defaultURI(parent: Element): string {
    const root = this.flags['default-ns'] ? parent.getDocument()!.getRootElement() : null;
    return this.namespaces[''] ?? root?.getNamespaceForPrefix('')?.getURI() ?? '';
  }

  /** As XPath resolves it. */
  private prefixURI(prefix: string, parent: Element): string {
    if (Object.hasOwn(this.namespaces, prefix)) return this.namespaces[prefix];
    const root = parent.getDocument()!.getRootElement()!;
    const inScope = root.getNamespaceForPrefix(prefix) ?? parent.getNamespaceForPrefix(prefix);
    const uri = inScope?.getURI() ?? root.valueOf(`//namespace::${prefix}`);
    if (uri === '') throw new NodeError(`The prefix ${prefix} is not bound: add --ns ${prefix}=URI`, parent);
    return uri;
  }
}

/** Takes steps off the end. After a slash in a string or a predicate, the rest does not parse by itself. */
function splitPath(xpath: string): [start: string, steps: Step[]] {
  const steps: Step[] = [];
  for (let start = xpath.trim(); ;) {
    const slash = start.lastIndexOf('/');
    const before = start.slice(0, Math.max(slash, 0)).trimEnd();
    const step = before === '' || before.endsWith('/') ? null : stepOf(version1TreeOf(start.slice(slash + 1)));
    if (step === null) return [start, steps];
    steps.unshift(step);
    start = before;
  }
}

function stepOf(expr: Expr | null): Step | null {
  const step = expr?.kind === 'path' ? expr.steps[0] : null;
  if (step?.kind !== 'step' || step.predicates.length > 0) return null;
  const { axis, test } = step;
  if (axis === 'child' && test.kind === 'text') return { kind: 'text' };
  if (test.kind !== 'name' || test.name.prefix === '*' || test.name.local === '*') return null;
  if (axis === 'attribute') return { kind: 'attribute', name: test.name };
  return axis === 'child' ? { kind: 'element', name: test.name } : null;
}

function spellStep(step: Step): string {
  return step.kind === 'text' ? 'text()' : `${step.kind === 'attribute' ? '@' : ''}${spell(step.name)}`;
}
