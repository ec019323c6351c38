// libxml2 reads only the first import of a namespace. So all files of one are gathered here, behind a single location.
import { DocumentHelper, type Attribute, type Element } from '../../index.js';
import { keyOf, partsOf } from '../language.js';
import type { SchemaFiles } from '../schema-files.js';

/** A file, and the namespace of its components: its own, or that of the file which includes it. */
export interface Unit {
  readonly root: Element;
  readonly namespace: string;
}

export type ComponentKind = 'element' | 'attribute' | 'type' | 'group' | 'attributeGroup';

interface Import {
  readonly location: Attribute;
  readonly namespace: string;
}

export class Imports {
  /** Each file comes after those that it includes or redefines. */
  readonly units: Unit[] = [];
  readonly entry: Element;
  omission: Error | undefined;
  private readonly begun: Unit[] = [];
  /** The files that are imported, rather than included. */
  private readonly heads: Unit[] = [];
  private readonly imports: Import[] = [];

  constructor(private readonly files: SchemaFiles) {
    const main = { root: files.main, namespace: targetOf(files.main) };
    this.addHead(main);
    // The list grows meanwhile.
    for (const each of this.imports) this.addFurther(each);
    const namespaces = new Set(this.heads.map(({ namespace }) => namespace));
    const gathered = new Map(Array.from(namespaces, (namespace) => [namespace, this.gather(namespace)]));
    for (const { location, namespace } of this.imports) {
      files.substitutes.set(location, files.urlOf(gathered.get(namespace)!));
    }
    this.entry = gathered.get(main.namespace)!;
  }

  private addHead(unit: Unit): void {
    this.heads.push(unit);
    this.add(unit);
  }

  private add(unit: Unit): void {
    if (this.has(unit)) return;
    this.begun.push(unit);
    for (const part of partsOf(unit.root, 'include', 'redefine', 'import')) {
      const location = part.attribute('schemaLocation');
      if (location === null) continue;
      if (part.getName() !== 'import') {
        this.add({ root: this.files.load(location), namespace: unit.namespace });
        continue;
      }
      const namespace = part.attributeValue('namespace')?.trim() ?? '';
      this.imports.push({ location, namespace });
      if (!this.heads.some((head) => head.namespace === namespace)) {
        this.addHead({ root: this.files.load(location), namespace });
      }
    }
    this.units.push(unit);
  }

  /** Different files often name different copies of one schema, such as xml.xsd. Then the first copy stands for all. */
  private addFurther(further: Import): void {
    const lists = [this.units, this.begun, this.heads, this.imports];
    const lengths = lists.map((list) => list.length);
    try {
      const unit = { root: this.files.load(further.location), namespace: further.namespace };
      if (this.has(unit) || targetOf(unit.root) !== unit.namespace) return;
      const declared = new Set(this.units.flatMap(globalsOf));
      this.addHead(unit);
      const added = this.units.slice(lengths[0]).flatMap(globalsOf);
      if (!added.some((key) => declared.has(key))) return;
    } catch (error) {
      if (this.imports.some((other) => areRivals(other, further))) throw error;
      this.omission ??= error as Error;
    }
    lists.forEach((list, i) => (list.length = lengths[i]));
  }

  private has({ root, namespace }: Unit): boolean {
    return this.begun.some((unit) => unit.root === root && unit.namespace === namespace);
  }

  private gather(namespace: string): Element {
    const roots = this.heads.filter((head) => head.namespace === namespace).map(({ root }) => root);
    if (roots.length === 1) return roots[0];
    const language = this.files.main.getNamespaceURI();
    const schema = DocumentHelper.createDocument().addElement('schema', language);
    if (namespace !== '') schema.addAttribute('targetNamespace', namespace);
    for (const root of roots)
      schema.addElement('include', language).addAttribute('schemaLocation', this.files.urlOf(root));
    return schema;
  }
}

/** The key under which a top-level declaration is known. */
export function componentKey(declaration: Element, { namespace }: Unit): string {
  const kind = declaration.getName().replace(/^(simple|complex)Type$/, 'type');
  return `${kind} ${keyOf(namespace, declaration.attributeValue('name')!.trim())}`;
}

export function declarationsIn(parent: Element): Element[] {
  return partsOf(parent).filter((part) => part.attribute('name') !== null);
}

export function targetOf(root: Element): string {
  return root.attributeValue('targetNamespace')?.trim() ?? '';
}

function globalsOf(unit: Unit): string[] {
  return declarationsIn(unit.root).map((declaration) => componentKey(declaration, unit));
}

/** No file imports two copies of one schema, so both of these are needed. */
function areRivals(a: Import, b: Import): boolean {
  const fileOf = ({ location }: Import): Element | null => location.getParent()!.getParent();
  return a.namespace === b.namespace && fileOf(a) === fileOf(b) && a.location.getValue() !== b.location.getValue();
}
