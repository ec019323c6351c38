import type { Element, Hint } from '../index.js';
import { show } from '../plain-data/errors.js';
import { scopeAt, scopeInside, type Scope } from '../plain-data/scope.js';
import { allText } from '../plain-data/text.js';
import type { ValueConstraint } from './components.js';
import type { MakeError, SchemaFault } from './errors.js';
import type { SchemaDocument } from './load.js';
import { splitQName, type Name } from './names.js';
import { childrenOf, literalOf, tokenOf } from './syntax.js';

// What XSD 1.1 adds that decides which data an element holds.
const ELEMENTS_OF_1_1 = ['alternative', 'openContent', 'defaultOpenContent', 'override'];
const ATTRIBUTES_OF_1_1 = ['defaultAttributes', 'notNamespace', 'notQName', 'targetNamespace'];

const IGNORED = ['annotation', 'assert', 'assertion', 'key', 'keyref', 'unique', 'notation'];

/** An element of a schema document, with what it inherits from its file. */
export class SchemaNode {
  readonly kind: string;
  readonly root: SchemaNode;
  readonly scope: Scope;
  /** For a definition in `<redefine>`, the one that it replaces. */
  replaced: SchemaNode | null = null;
  private known: SchemaNode[] | undefined;

  constructor(
    readonly element: Element,
    readonly document: SchemaDocument,
    readonly parent: SchemaNode | null,
    private readonly makeError: MakeError,
  ) {
    this.kind = element.getName();
    this.root = parent?.root ?? this;
    this.scope = parent === null ? scopeAt(element) : scopeInside(element, parent.scope);
    if (ELEMENTS_OF_1_1.includes(this.kind)) throw this.unsupported(`<${element.getQualifiedName()}>`);
    for (const attribute of element.attributes()) {
      if (attribute.getNamespaceURI() !== '') continue;
      const name = attribute.getName();
      if (ATTRIBUTES_OF_1_1.includes(name) && !(parent === null && name === 'targetNamespace')) {
        throw this.unsupported(`The attribute ${name} on <${element.getQualifiedName()}>`);
      }
    }
  }

  get isGlobal(): boolean {
    return this.parent === this.root || this.parent?.kind === 'redefine';
  }

  /** The children that bear on the data. Each call gives the same objects. */
  children(): readonly SchemaNode[] {
    return (this.known ??= childrenOf(this.element)
      .filter((child) => !IGNORED.includes(child.getName()))
      .map((child) => new SchemaNode(child, this.document, this, this.makeError)));
  }

  child(...kinds: string[]): SchemaNode | undefined {
    return this.children().find(({ kind }) => kinds.includes(kind));
  }

  /** Refuses a child of any other kind, which would be a part of the schema that goes unread. */
  allowOnly(...kinds: string[]): void {
    const unexpected = this.children().find(({ kind }) => !kinds.includes(kind));
    if (unexpected !== undefined) throw unexpected.invalid(`<${unexpected.kind}> cannot stand in <${this.kind}>`);
  }

  /** An attribute as it is spelled. */
  literal(name: string): string | undefined {
    return literalOf(this.element, name);
  }

  token(name: string): string | undefined {
    return tokenOf(this.element, name);
  }

  tokens(name: string): string[] | undefined {
    return this.token(name)?.split(/\s+/).filter(Boolean);
  }

  required(name: string): string {
    const value = this.token(name);
    if (!value) throw this.invalid(`<${this.kind}> needs the attribute ${name}`);
    return value;
  }

  flag(name: string): boolean | undefined {
    const value = this.token(name);
    return value === undefined ? undefined : value === 'true' || value === '1';
  }

  /** The name that a global or local declaration gives. */
  name(): Name {
    const isQualified =
      this.isGlobal || (this.token('form') ?? this.root.token(`${this.kind}FormDefault`)) === 'qualified';
    return { uri: isQualified ? this.document.targetNamespace : '', local: this.required('name') };
  }

  resolve(reference: string): Name {
    const [prefix, local] = splitQName(reference);
    const uri = this.scope.get(prefix);
    if (uri === undefined) throw this.invalid(`the prefix of ${show(reference)} is not bound`);
    return { uri: uri === '' && this.document.isChameleon ? this.document.targetNamespace : uri, local };
  }

  blocked(): string[] {
    const words = this.tokens('block') ?? this.root.tokens('blockDefault') ?? [];
    return words.includes('#all') ? ['extension', 'restriction', 'substitution'] : words;
  }

  valueConstraint(): ValueConstraint | null {
    const text = this.literal('fixed') ?? this.literal('default');
    return text === undefined ? null : { text, at: this.element, isFixed: this.literal('fixed') !== undefined };
  }

  documentation(): string {
    const annotation = this.element.element('annotation');
    if (annotation === null) return '';
    const texts = annotation.elements('documentation').map(allText);
    const lines = texts
      .join('\n\n')
      .split('\n')
      .map((line) => line.trim());
    return lines
      .join('\n')
      .replace(/\n{3,}/g, '\n\n')
      .trim();
  }

  invalid(reason: string): Error {
    return this.error('invalid', `The schema is wrong: ${reason}`);
  }

  unsupported(what: string): Error {
    return this.error('unsupported', `${what} is XSD 1.1, which is not supported where it shapes the data`);
  }

  error(fault: SchemaFault, message: string | Hint): Error {
    return this.makeError(fault, message, this.element);
  }
}
