import { isDocument, type Document, type Element, type EntityResolver } from '../../index.js';
import { sourceParentOf } from '../../model/navigation.js';
import { rootOf } from '../../peers/plain-xml.js';
import { compile } from '../../xsd/compile.js';
import { DeclarationFinder } from '../../xsd/declaration-finder.js';
import { withPlace, type MakeError } from '../../xsd/errors.js';
import { loadSchemas } from '../../xsd/load.js';
import { expanded, nameOf } from '../../xsd/names.js';
import { SchemaException, notLoaded, type SchemaProblem } from '../errors.js';
import { loadLibxml2 } from '../libxml2.js';
import { problemAt } from '../problem-locator.js';
import { Validator } from '../validator.js';
import { Linker } from './linker.js';
import { LocalElementValidator } from './local-elements.js';
import { typedValueWalker } from './typed-values.js';

const makeError: MakeError = (fault, message, at, options) => {
  if (fault === 'notLoaded') return notLoaded(message, at, options);
  const problems = [problemAt(at, typeof message === 'string' ? message : message.problem)];
  return new SchemaException('INVALID_SCHEMA', withPlace(message, at), { ...options, problems });
};

/** `roots` are XML Schemas and WSDLs. */
export async function compileXSD(
  roots: readonly Element[],
  resolver: EntityResolver | null,
): Promise<(node: Document | Element) => SchemaProblem[]> {
  const libxml2 = await loadLibxml2();
  const schemas = loadSchemas(roots, resolver, makeError);
  // libxml2 goes first, since it finds more of a schema's faults, and lists them all.
  const validator = new Validator(libxml2, new Linker(schemas).link());
  const schema = compile(schemas);
  const finder = new DeclarationFinder(schema);
  let locals: LocalElementValidator | undefined;
  return (node) => {
    const root = rootOf(node, 'document');
    const origin = sourceParentOf(root);
    const isRoot = isDocument(origin) || (origin === null && schema.elements.has(expanded(nameOf(root))));
    const found = isRoot ? null : finder.find(root);
    if (found !== null && 'source' in found && !found.source!.isGlobal) {
      return (locals ??= new LocalElementValidator(libxml2, schemas, schema)).validate(root, found);
    }
    if (found !== null && 'code' in found && found.code === 'AMBIGUOUS') return [problemAt(root, found.message)];
    return validator.validate(root, typedValueWalker(schema));
  };
}
