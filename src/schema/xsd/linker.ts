// libxml2 reads only the first import of a namespace, and wants an import for each namespace that a document refers to,
// which those in a WSDL often lack. So each document imports every namespace, with no location. libxml2 starts from a
// driver schema, which imports each namespace once, as a schema that includes all the documents of that namespace.
import { DocumentHelper, QName, type Element } from '../../index.js';
import type { Substitutes } from '../../peers/plain-xml.js';
import { XS } from '../../xml/uris.js';
import type { Reference, SchemaDocument, SchemaSet } from '../../xsd/load.js';
import { SOAP_ENCODINGS, isEncodedArray } from '../../xsd/soap-arrays.js';
import { isForLaterVersion } from '../../xsd/syntax.js';
import { SchemaFiles } from '../schema-files.js';
import type { LinkedSchema, Omission } from '../validator.js';

const DRIVER_NAMESPACE = 'urn:dom4ts:driver';
// libxml2 reads no more than 2,048 levels.
const MAX_DEPTH = 2000;

/** Adaptations that can still grow. */
export interface DocumentAdaptations {
  readonly substitutes: Substitutes;
  readonly prepended: Map<Element, readonly Element[]>;
}

/** Prepares the documents of a schema for libxml2. */
export class Linker {
  private readonly files: SchemaFiles;
  /** The URLs that the driver includes for each namespace. */
  private readonly included = new Map<string, string[]>();
  private readonly namespaces: ReadonlySet<string>;

  constructor(private readonly schemas: SchemaSet) {
    const { references, usedNamespaces } = schemas;
    // A lax wildcard would check an attribute such as `xml:space` against a schema that nobody asked for.
    const documents = schemas.documents.filter((each) => !each.isBuiltIn || usedNamespaces.has(each.targetNamespace));
    const imports = references.filter(({ element }) => element.getName() === 'import');
    this.namespaces = new Set([
      ...documents.map((each) => each.targetNamespace),
      ...imports.map((each) => each.namespace),
    ]);
    this.files = new SchemaFiles(documents[0].root);
    const adaptations = new Map(documents.map((document) => [document, this.adaptationsOf(document)]));
    const urls = new Map(documents.map((each) => [each, this.files.add(each.root, adaptations.get(each))]));
    const redefined = new Set<SchemaDocument>();
    for (const { element, from, target } of references) {
      const { substitutes } = adaptations.get(from)!;
      if (element.getName() === 'import' || target === null || target instanceof Error) {
        substitutes.set(element, null);
        continue;
      }
      substitutes.set(element.attribute('schemaLocation')!, urls.get(target)!);
      if (element.getName() === 'redefine') redefined.add(target);
    }
    // libxml2 refuses to include what is also redefined.
    for (const [each, url] of urls) if (each.head === each.root && !redefined.has(each)) this.include(each, url);
  }

  /** What libxml2 is to see of `document`, or of `root`, a further `<schema>` that takes over parts of it. */
  adaptationsOf(document: SchemaDocument, root = document.root): DocumentAdaptations {
    const substitutes: Substitutes = new Map(document.duplicates.map((each) => [each, null]));
    const prepended = new Map([[root, this.importsFor(document)]]);
    const hasArrays = SOAP_ENCODINGS.some((namespace) => this.schemas.usedNamespaces.has(namespace));
    for (const element of document.root.selectElements('.//*')) {
      if (element.getNamespaceURI() !== XS) continue;
      if (isForLaterVersion(element)) substitutes.set(element, null);
      if (!hasArrays || !isEncodedArray(element)) continue;
      prepended.set(element, [anyChildren()]);
      // An annotation has to come first.
      for (const annotation of element.elements('annotation')) substitutes.set(annotation, null);
    }
    return { substitutes, prepended };
  }

  /** Adds a further `<schema>` to the namespace of `document`. */
  add(root: Element, document: SchemaDocument, adaptations: DocumentAdaptations): void {
    this.include(document, this.files.add(root, adaptations));
  }

  link(): LinkedSchema {
    const driver = schemaElement('schema', { targetNamespace: DRIVER_NAMESPACE });
    for (const [namespace, urls] of this.included) {
      const whole = schemaElement('schema', { targetNamespace: namespace });
      for (const schemaLocation of urls) whole.add(schemaElement('include', { schemaLocation }));
      driver.add(schemaElement('import', { namespace, schemaLocation: this.files.add(whole) }));
    }
    const { files } = this;
    const omissions = omissionsIn(this.schemas.references);
    return { language: 'XsdValidator', maxDepth: MAX_DEPTH, files, entry: files.add(driver), omissions };
  }

  private include({ targetNamespace }: SchemaDocument, url: string): void {
    if (!this.included.get(targetNamespace)?.push(url)) this.included.set(targetNamespace, [url]);
  }

  private importsFor({ targetNamespace, isChameleon }: SchemaDocument): readonly Element[] {
    const others = [...this.namespaces].filter((each) => each !== targetNamespace && !(each === '' && isChameleon));
    return others.map((namespace) => schemaElement('import', { namespace }));
  }
}

/** An element of a schema, with those of the attributes that have a value. */
export function schemaElement(name: string, attributes: Record<string, string | undefined> = {}): Element {
  const element = DocumentHelper.createElement(QName.get(name, 'dom4ts', XS));
  for (const [attribute, value] of Object.entries(attributes)) if (value) element.addAttribute(attribute, value);
  return element;
}

function anyChildren(): Element {
  const sequence = schemaElement('sequence');
  sequence.add(schemaElement('any', { minOccurs: '0', maxOccurs: 'unbounded', processContents: 'lax' }));
  return sequence;
}

/** It throws for a missing file that cannot be a copy of another. */
function omissionsIn(references: readonly Reference[]): Omission[] {
  return references.flatMap((reference) => {
    const { namespace, target: error } = reference;
    if (!(error instanceof Error)) return [];
    if (references.some((other) => nameTwoFiles(reference, other))) throw error;
    return { namespace, error };
  });
}

/** No document imports two copies of one schema, so it needs both of these. */
function nameTwoFiles(one: Reference, other: Reference): boolean {
  if (one.from !== other.from || one.namespace !== other.namespace) return false;
  const [a, b] = [one, other].map(
    ({ element }) => element.getName() === 'import' && element.attributeValue('schemaLocation'),
  );
  return !!a && !!b && a !== b;
}
