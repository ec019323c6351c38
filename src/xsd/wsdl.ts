// A WSDL (1.1 or 2.0) stands for the schemas in its <types>, and for those of the files that it imports.
import type { Element } from '../index.js';
import type { ReferencedFiles } from '../peers/referenced-files.js';
import { WSDL_1, XS } from '../xml/uris.js';
import type { MakeError } from './errors.js';
import { childrenOf, tokenOf } from './syntax.js';

const WSDL_2 = 'http://www.w3.org/ns/wsdl';

export function isWSDL(element: Element): boolean {
  return element.getNamespaceURI() === WSDL_1 || element.getNamespaceURI() === WSDL_2;
}

/** The roots, with each WSDL among them replaced by its schemas. */
export function schemasIn(roots: readonly Element[], files: ReferencedFiles, makeError: MakeError): Element[] {
  const schemas = roots.flatMap((root) => (isWSDL(root) ? schemasOf(root, files) : root));
  if (schemas.length > 0 || roots.length === 0) return schemas;
  throw makeError('invalid', 'The WSDL has no schema in its <types>, and imports none', roots[0]);
}

function schemasOf(wsdl: Element, files: ReferencedFiles): Element[] {
  const schemas: Element[] = [];
  const elements = new Set([wsdl]);
  // The set grows during the loop.
  for (const element of elements) {
    const name = element.getName();
    if (name === 'schema') {
      schemas.push(element);
    } else if ((name === 'import' || name === 'include') && (isWSDL(element) || element.getNamespaceURI() === XS)) {
      const location = element.attribute(isWSDL(element) ? 'location' : 'schemaLocation');
      if (location !== null && location.getValue().trim() !== '') elements.add(files.load(location));
    } else if (isWSDL(element) && ['definitions', 'description', 'types'].includes(name)) {
      for (const child of element.elements()) elements.add(child);
    }
  }
  return schemas;
}

/**
 * Whether an import is that of a typed .NET data set. Its schema is at the live service, and only a wildcard names its
 * namespace, so the other operations can do without it.
 */
export function importsDataSet(reference: Element): boolean {
  const schema = reference.getParent()!;
  const types = schema.getParent();
  if (types === null || !isWSDL(types)) return false;
  const namespace = tokenOf(reference, 'namespace');
  const elements = new Set(childrenOf(types));
  for (const element of elements) {
    if (element.getName() === 'any' && tokenOf(element, 'namespace') === namespace) return namespace !== undefined;
    for (const child of childrenOf(element)) elements.add(child);
  }
  return false;
}
