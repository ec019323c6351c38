// The elements of a schema as the standard simplifies them: each `include` gives way to what it names, and in an
// instance of an abstract pattern each parameter to its value.
//
//   <pattern abstract="true" id="has"><rule context="$row">…          with
//   <pattern is-a="has"><param name="row" value="line"/></pattern>    reads as   <rule context="line">…
import { quote } from '../../errors.js';
import { isElement, type Element, type EntityResolver, type Hint } from '../../index.js';
import { isTextual } from '../../model/navigation.js';
import { stored } from '../../model/stored.js';
import { ReferencedFiles } from '../../peers/referenced-files.js';
import { XSLT } from '../../xml/uris.js';
import { withPlace } from '../../xsd/errors.js';
import { SchemaException, notLoaded } from '../errors.js';
import { problemAt } from '../problem-locator.js';
import { SCHEMATRON } from './namespace.js';

// The standard defines parameters as macros, so they are replaced in the text and not in an expression's syntax tree.
const PARAMETER = /\$([\p{L}\p{N}\p{M}_.\u00b7-]+)/gu;

/** One element of the schema. */
export class Source {
  /** The local name for Schematron's own elements, `xsl:` and that for XSLT's, and `null` for any other. */
  readonly name: string | null;

  /** `within` has the elements that led here through `include` and `extends`, to catch a circle. */
  constructor(
    readonly element: Element,
    readonly files: ReferencedFiles,
    private readonly parameters: ReadonlyMap<string, string> = new Map(),
    private readonly within: readonly Element[] = [],
  ) {
    const uri = element.getNamespaceURI();
    this.name = uri === SCHEMATRON ? element.getName() : uri === XSLT ? `xsl:${element.getName()}` : null;
  }

  static ofSchema(root: Element, resolver: EntityResolver | null): Source {
    return new Source(root, new ReferencedFiles([root], resolver, notLoaded));
  }

  attribute(name: string): string | null {
    const found = this.element.attributes().find((each) => each.getQualifiedName() === name);
    return found === undefined ? null : this.expanded(found.getValue());
  }

  required(name: string): string {
    const value = this.attribute(name);
    if (value === null || value.trim() === '') throw this.invalid(`<${this.tag}> needs the attribute ${name}`);
    return value;
  }

  get isAbstract(): boolean {
    return this.attribute('abstract')?.trim() === 'true';
  }

  /** The child elements that mean something. Any of Schematron's or XSLT's that is not `allowed` is refused. */
  children(...allowed: string[]): Source[] {
    const children = this.element
      .elements()
      .map((child) => this.child(child))
      .filter(({ name }) => name !== null && name !== 'title' && name !== 'p');
    const other = children.find(({ name }) => !allowed.includes(name!));
    if (other !== undefined) throw other.unsupported(`in <${this.tag}>`);
    return children;
  }

  /** The text and the child elements, in order. */
  content(): (Source | string)[] {
    return [...this.element.content()].flatMap<Source | string>((node) => {
      if (isElement(node)) return this.child(node);
      return isTextual(stored(node)) ? this.expanded(node.getText()) : [];
    });
  }

  private child(element: Element): Source {
    let child = new Source(element, this.files, this.parameters, this.within);
    while (child.name === 'include') child = child.referenced();
    if (child.name?.startsWith('xsl:')) child.refuse('xpath-default-namespace', 'default-collation', 'use-when');
    return child;
  }

  /** The element that `href` names: the root of a file, or after `#`, the element with that ID. */
  referenced(): Source {
    const [file, id] = this.required('href').trim().split('#');
    const root =
      file === ''
        ? (this.element.getDocument()?.getRootElement() ?? this.element)
        : this.files.resolve(file, this.element);
    if (id === undefined) return this.follow(root);
    const target = root.selectElement('descendant-or-self::*[@id = $id or @xml:id = $id]', { variables: { id } });
    if (target === null) throw this.invalid(`No element in ${quote(file)} has the ID ${quote(id)}`);
    return this.follow(target);
  }

  /** `target` as it reads in the place of this element, or with other parameters. */
  follow(target: Element, parameters = this.parameters): Source {
    if (this.within.includes(target)) throw this.invalid(`This <${this.tag}> leads back to itself`);
    return new Source(target, this.files, parameters, [...this.within, target]);
  }

  /** Refuses attributes that would change what is checked. */
  refuse(...attributes: string[]): void {
    const given = attributes.find((name) => this.attribute(name) !== null);
    if (given !== undefined) throw this.invalid(`The attribute ${given} of <${this.tag}> is not supported`);
  }

  unsupported(where: string): SchemaException {
    return this.invalid(`<${this.tag}> is not supported ${where}`);
  }

  invalid(message: string | Hint, cause?: unknown): SchemaException {
    const problems = [problemAt(this.element, typeof message === 'string' ? message : message.problem)];
    return new SchemaException('INVALID_SCHEMA', withPlace(message, this.element), { cause, problems });
  }

  private get tag(): string {
    return this.name ?? this.element.getQualifiedName();
  }

  private expanded(text: string): string {
    if (this.parameters.size === 0) return text;
    return text.replace(PARAMETER, (written, name: string) => {
      // No parameter's name ends in a full stop, but a sentence does.
      const bare = this.parameters.has(name) ? name : name.replace(/\.+$/, '');
      return this.parameters.has(bare) ? this.parameters.get(bare) + name.slice(bare.length) : written;
    });
  }
}
