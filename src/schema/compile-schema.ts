import { illegalArgument } from '../arguments.js';
import type { Document, Element, EntityResolver, XPathOptions } from '../index.js';
import { rootOf } from '../peers/plain-xml.js';
import { XS } from '../xml/uris.js';
import { isWSDL } from '../xsd/wsdl.js';
import { SchemaException, type SchemaProblem } from './errors.js';
import { compileRelaxNG } from './relax-ng/relax-ng.js';
import { SCHEMATRON } from './schematron/namespace.js';
import { compileXSD } from './xsd/xsd.js';

/** The options of {@link compileSchema}. */
export interface SchemaOptions {
  /**
   * Supplies the files that the schema includes or imports, such as `folderResolver(folder)`. Without it, none is read.
   */
  resolver?: EntityResolver | null;
  /** For Schematron, the ID of the phase to run, or `'#ALL'`. The default is the schema's `defaultPhase`, or else all. */
  phase?: string;
  /**
   * For Schematron, functions that its expressions can call, by the name that they write, such as `'u:isIBAN'`. One
   * takes the place of an `xsl:function` of that name.
   */
  functions?: XPathOptions['functions'];
}

/** A compiled schema. Use it for any number of documents; its memory is freed when it is collected. */
export interface Schema {
  /**
   * The problems of a document or an element. There are none if it is valid. An XSD checks an element, such as a record
   * of `streamElements`, by the declaration that it has among its ancestors.
   */
  validate(document: Document | Element): SchemaProblem[];
}

type Validate = Schema['validate'];

/** The languages in which one file, with what it includes, is a whole schema. XML Schemas are compiled together. */
const COMPILERS = new Map<string, (root: Element, options: SchemaOptions) => Validate | Promise<Validate>>([
  ['http://relaxng.org/ns/structure/1.0', (root, { resolver }) => compileRelaxNG(root, resolver ?? null)],
  [SCHEMATRON, async (root, options) => (await import('./schematron/schematron.js')).compileSchematron(root, options)],
]);

/**
 * Compiles an XML Schema 1.0, the schemas in a WSDL, a RELAX NG schema in XML syntax, or ISO Schematron; the namespace
 * of the root element tells which. Includes are resolved against the document's system ID. The XML Schemas in an array
 * form one schema, and a document must also satisfy each of the others.
 */
export async function compileSchema(
  schema: Document | Element | readonly (Document | Element)[],
  options: SchemaOptions = {},
): Promise<Schema> {
  const roots = [schema].flat().map((each) => rootOf(each, 'schema'));
  if (roots.length === 0) throw illegalArgument('The schema', 'a document, or an array of at least one', schema);
  const xsds = roots.filter((root) => root.getNamespaceURI() === XS || isWSDL(root));
  const validators: Validate[] = xsds.length === 0 ? [] : [await compileXSD(xsds, options.resolver ?? null)];
  for (const root of roots.filter((each) => !xsds.includes(each))) {
    const compile = COMPILERS.get(root.getNamespaceURI());
    if (compile === undefined) throw notASchema(root);
    validators.push(await compile(root, options));
  }
  return { validate: (document) => validators.flatMap((validate) => validate(document)) };
}

function notASchema(root: Element): SchemaException {
  const namespaces = [XS, ...COMPILERS.keys()].join(', ');
  const message = `<${root.getQualifiedName()}> is not a schema: its namespace must be ${namespaces} or that of WSDL`;
  return new SchemaException('INVALID_SCHEMA', message);
}
