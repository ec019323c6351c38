// libxml2 reads only the first import of a namespace. So the documents' own imports lose their locations, and it starts
// from a driver schema that imports each namespace once, as a schema that includes all of that namespace's documents.
import { DocumentHelper, type Element } from '../../index.js';
import { groupBy } from '../../plain-data/records.js';
import type { Substitutes } from '../../peers/plain-xml.js';
import { compile } from '../../xsd/compile.js';
import { withPlace, type MakeError } from '../../xsd/errors.js';
import { loadSchemas, type Reference, type SchemaDocument, type SchemaSet } from '../../xsd/load.js';
import { XS } from '../../xsd/names.js';
import { SchemaException, notLoaded } from '../errors.js';
import type { SchemaLanguage } from '../language.js';
import { problemAt } from '../problem-locator.js';
import { SchemaFiles } from '../schema-files.js';
import { typedValueWalker } from './typed-values.js';

const DRIVER_NAMESPACE = 'urn:dom4ts:driver';

export const xsd: SchemaLanguage = {
  validator: 'XsdValidator',
  // libxml2 reads no more than 2,048 levels.
  maxDepth: 2000,
  link(root, resolver) {
    const schemas = withoutUnusedBuiltIns(loadSchemas([root], resolver, makeError));
    const files = new SchemaFiles(root);
    const entry = files.add(driverFor(schemas, addDocuments(schemas, files), files));
    return { files, entry, omission: omissionIn(schemas), walker: () => typedValueWalker(compile(schemas)) };
  },
};

const makeError: MakeError = (fault, message, at, options) => {
  if (fault === 'notLoaded') return notLoaded(message, at, options);
  const problems = [problemAt(at, typeof message === 'string' ? message : message.problem)];
  return new SchemaException('INVALID_SCHEMA', withPlace(message, at), { ...options, problems });
};

/** A lax wildcard would check an attribute such as `xml:space` against a schema that nobody asked for. */
function withoutUnusedBuiltIns(schemas: SchemaSet): SchemaSet {
  const imported = new Set(schemas.references.map(({ namespace }) => namespace));
  const documents = schemas.documents.filter((each) => !each.isBuiltIn || imported.has(each.targetNamespace));
  return { ...schemas, documents };
}

/** Gives libxml2 each document, and returns its URL. */
function addDocuments({ documents, references }: SchemaSet, files: SchemaFiles): Map<SchemaDocument, string> {
  const substitutes = new Map<SchemaDocument, Substitutes>(
    documents.map((document) => [document, new Map(document.duplicates.map((each) => [each, null]))]),
  );
  const urls = new Map(documents.map((document) => [document, files.add(document.root, substitutes.get(document))]));
  for (const { element, from, target } of references) {
    const location = element.attribute('schemaLocation');
    if (location === null) continue;
    if (element.getName() === 'import') substitutes.get(from)!.set(location, null);
    else if (target instanceof Error) substitutes.get(from)!.set(element, null);
    else substitutes.get(from)!.set(location, urls.get(target!)!);
  }
  return urls;
}

function driverFor(schemas: SchemaSet, urls: ReadonlyMap<SchemaDocument, string>, files: SchemaFiles): Element {
  const redefinitions = schemas.references.filter(({ element }) => element.getName() === 'redefine');
  // libxml2 refuses to include what is also redefined.
  const redefined = new Set(redefinitions.map(({ target }) => target));
  const heads = schemas.documents.filter((document) => document.head === document.root && !redefined.has(document));
  const driver = emptySchema(DRIVER_NAMESPACE);
  for (const [namespace, documents] of groupBy(heads, ({ targetNamespace }) => targetNamespace)) {
    const whole = emptySchema(namespace);
    for (const document of documents)
      whole.addElement('include', XS).addAttribute('schemaLocation', urls.get(document)!);
    driver
      .addElement('import', XS)
      .addAttribute('namespace', namespace || null)
      .addAttribute('schemaLocation', files.add(whole));
  }
  return driver;
}

function emptySchema(targetNamespace: string): Element {
  const schema = DocumentHelper.createDocument().addElement('schema', XS);
  return schema.addAttribute('targetNamespace', targetNamespace || null);
}

/** Why the first file that the schema has to do without is missing. It throws if that cannot be a copy of another. */
function omissionIn({ references }: SchemaSet): Error | undefined {
  let first: Error | undefined;
  for (const reference of references) {
    if (!(reference.target instanceof Error)) continue;
    if (references.some((other) => nameTwoFiles(reference, other))) throw reference.target;
    first ??= reference.target;
  }
  return first;
}

/** No document imports two copies of one schema, so it needs both of these. */
function nameTwoFiles(...pair: [Reference, Reference]): boolean {
  const [a, b] = pair.map(({ element }) =>
    element.getName() === 'import' ? element.attributeValue('schemaLocation') : null,
  );
  return pair[0].from === pair[1].from && pair[0].namespace === pair[1].namespace && !!a && !!b && a !== b;
}
