// For `set --create`: follows a path, and makes what is missing at its end.
import { Namespace, QName, isElement, isText, isCDATA, type Document, type Element, type Node } from '../../index.js';
import { namespaceAdvice } from '../output/advice.js';
import { NoMatch, NodeError, UsageError } from '../output/failures.js';
import type { Flags } from '../flags.js';
import { Query, namespacesOf } from '../query.js';
import { subjectOf } from './editing.js';

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_.·-]*`;
const PLAIN_STEP = new RegExp(String.raw`(?<=[^/])/(@?(?:${NAME}:)?${NAME}|text\(\))$`, 'u');

export class CreatedPath {
  /** What must be there already: the first step, and all up to the last `//`, predicate or wildcard. */
  private readonly start: Query;
  private readonly steps: string[] = [];
  private readonly namespaces: Record<string, string>;

  constructor(
    private readonly path: Query,
    private readonly flags: Flags,
  ) {
    let start = path.text.trim();
    for (let step; isOnePath(start) && (step = PLAIN_STEP.exec(start)); start = start.slice(0, step.index)) {
      this.steps.unshift(step[1]);
    }
    if (this.steps.some((step) => /^@xmlns(?::|$)/.test(step))) {
      throw new UsageError('xmlns declares a namespace, and is no attribute: to change one, use rename --namespace');
    }
    this.start = new Query(start, flags);
    this.namespaces = namespacesOf(flags);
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

  private follow(step: string, parent: Node): readonly Node[] {
    if (!isElement(parent)) {
      throw new NodeError(`${subjectOf(parent)} is on the path ${this.path.text}, and cannot hold ${step}`, parent);
    }
    if (step === 'text()') {
      const texts = [...parent.nodeIterator()].filter((node) => isText(node) || isCDATA(node));
      return texts.length > 0 ? texts : [parent];
    }
    const name = this.nameOf(step, parent);
    if (step.startsWith('@')) return [parent.attribute(name) ?? parent.addAttribute(name, '').attribute(name)!];
    const children = parent.elements(name);
    if (children.length > 0) return children;
    const inherited = parent.getNamespaceForPrefix('')?.getURI();
    if (name.getNamespaceURI() === '' && inherited && !('' in this.namespaces)) {
      const problem = `${subjectOf(parent)} has a default namespace, and ${step} would be made outside it`;
      throw new NodeError(`${problem}: ${namespaceAdvice(inherited, parent)}`, parent);
    }
    return [parent.addElement(name)];
  }

  /** The name that the step selects, with the prefix that the file has for its namespace. */
  private nameOf(step: string, parent: Element): QName {
    const [, at, prefix = '', local] = /^(@?)(?:(.*):)?(.*)$/.exec(step)!;
    const uri = prefix === '' ? (at ? '' : this.defaultURI(parent)) : this.prefixURI(prefix, parent);
    const known = uri === '' ? null : parent.getNamespaceForURI(uri);
    const isUsable = known !== null && (!at || known.getPrefix() !== '');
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

/** Whether no operator stands outside brackets, as in `a | b/c`, where the last step is not that of the whole. */
function isOnePath(xpath: string): boolean {
  let depth = 0;
  for (const [token] of xpath.matchAll(/"[^"]*"|'[^']*'|[^]/g)) {
    if ('[('.includes(token)) depth++;
    else if ('])'.includes(token)) depth--;
    else if (depth === 0 && /[\s|,!=<>+]/.test(token)) return false;
  }
  return true;
}
