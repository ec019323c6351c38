import type { Element, Hint } from '../../../index.js';
import { placeOf } from '../../../peers/messages.js';
import { scopeInside, type Scope } from '../../../plain-data/scope.js';
import { allText } from '../../../plain-data/text.js';
import { MappingException, show, type MappingCode } from '../../../plain-data/errors.js';
import { XS, splitQName, type Name } from '../names.js';
import type { Preset } from './components.js';

const VERSIONING = 'http://www.w3.org/2007/XMLSchema-versioning';

// What XSD 1.1 adds that decides which data an element holds.
const ELEMENTS_OF_1_1 = ['alternative', 'openContent', 'defaultOpenContent', 'override'];
const ATTRIBUTES_OF_1_1 = ['defaultAttributes', 'notNamespace', 'notQName', 'targetNamespace'];

const IGNORED = ['annotation', 'assert', 'assertion', 'key', 'keyref', 'unique', 'notation'];

interface SchemaFile {
  readonly systemId: string | null;
  readonly targetNamespace: string;
  /** It has no target namespace of its own, and takes that of the file that includes it. */
  readonly isChameleon: boolean;
}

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
    readonly file: SchemaFile,
    readonly parent: SchemaNode | null,
    outer: Scope,
  ) {
    this.kind = element.getName();
    this.root = parent?.root ?? this;
    this.scope = scopeInside(element, outer);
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
    return (this.known ??= this.element
      .elements()
      .filter((child) => child.getNamespaceURI() === XS && !IGNORED.includes(child.getName()) && isFor10(child))
      .map((child) => new SchemaNode(child, this.file, this, this.scope)));
  }

  child(...kinds: string[]): SchemaNode | undefined {
    return this.children().find(({ kind }) => kinds.includes(kind));
  }

  /** Refuses a child of any other kind, which would be a part of the schema that goes unread. */
  allowOnly(...kinds: string[]): void {
    const stranger = this.children().find(({ kind }) => !kinds.includes(kind));
    if (stranger !== undefined) throw stranger.invalid(`<${stranger.kind}> cannot stand in <${this.kind}>`);
  }

  /** An attribute as it is spelled. */
  literal(name: string): string | undefined {
    const attribute = this.element.attribute(name);
    return attribute?.getNamespaceURI() === '' ? attribute.getValue() : undefined;
  }

  token(name: string): string | undefined {
    return this.literal(name)?.trim();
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
    return { uri: isQualified ? this.file.targetNamespace : '', local: this.required('name') };
  }

  resolve(reference: string): Name {
    const [prefix, local] = splitQName(reference);
    const uri = this.scope.get(prefix);
    if (uri === undefined) throw this.invalid(`the prefix of ${show(reference)} is not bound`);
    return { uri: uri === '' && this.file.isChameleon ? this.file.targetNamespace : uri, local };
  }

  blocked(): string[] {
    const words = this.tokens('block') ?? this.root.tokens('blockDefault') ?? [];
    return words.includes('#all') ? ['extension', 'restriction', 'substitution'] : words;
  }

  preset(): Preset | null {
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

  invalid(reason: string): MappingException {
    return this.error('INVALID_XSD', `The schema is wrong: ${reason}`);
  }

  unsupported(what: string): MappingException {
    return this.error('UNSUPPORTED_XSD', `${what} is XSD 1.1, which is not supported where it shapes the data`);
  }

  error(code: MappingCode, message: string | Hint, options?: { cause?: unknown }): MappingException {
    // With no line to go by, a path alone would fit most parts of a schema.
    const owner = this.element.getLocation() === null && this.element.valueOf('ancestor-or-self::*[@name][1]/@name');
    const place = ` (${placeOf(this.element)}${owner ? `, in ${show(owner)}` : ''})`;
    const placed = typeof message === 'string' ? message + place : { ...message, problem: message.problem + place };
    return new MappingException(code, placed, [], options);
  }
}

/** A schema can mark parts that only later versions of XSD should read. */
function isFor10(element: Element): boolean {
  return element
    .attributes()
    .every((it) => it.getNamespaceURI() !== VERSIONING || it.getName() !== 'minVersion' || Number(it.getValue()) <= 1);
}
