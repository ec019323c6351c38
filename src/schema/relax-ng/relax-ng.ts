import type { Attribute, Document, Element, EntityResolver } from '../../index.js';
import { rootOf, type Substitutes } from '../../peers/plain-xml.js';
import { ReferencedFiles } from '../../peers/referenced-files.js';
import { expanded, nameOf } from '../../xsd/names.js';
import { SchemaException, notLoaded, type SchemaProblem } from '../errors.js';
import { loadLibxml2 } from '../libxml2.js';
import { SchemaFiles } from '../schema-files.js';
import { Validator } from '../validator.js';
import { commonIDType, type IDType, type TypedValueWalker } from '../value-types.js';
import { ANY, Patterns, namesOf, schemaChildren, type Pattern } from './grammar.js';

/** Types of the same form, with which libxml2 leaves the references to us and prints nothing. */
const REPLACED_TYPES = new Map([
  ['IDREF', 'NCName'],
  ['IDREFS', 'NMTOKENS'],
]);

// libxml2 checks RELAX NG by recursion, on a small stack.
const MAX_DEPTH = 256;

export async function compileRelaxNG(
  main: Element,
  resolver: EntityResolver | null,
): Promise<(node: Document | Element) => SchemaProblem[]> {
  const libxml2 = await loadLibxml2();
  const referenced = new ReferencedFiles([main], resolver, notLoaded);
  const files = new SchemaFiles(main);
  const substitutes: Substitutes = new Map();
  const urls = new Map([[main, files.add(main, { substitutes })]]);
  let hasReferences = false;
  const elements = new Set([main]);
  // The set grows during the loop.
  for (const element of elements) {
    const href = ['include', 'externalRef'].includes(element.getName()) ? element.attribute('href') : null;
    if (href !== null) {
      const root = referenced.load(href);
      if (!urls.has(root)) urls.set(root, files.add(root, { substitutes }));
      substitutes.set(href, urls.get(root)!);
      elements.add(root);
    }
    const replacement = REPLACED_TYPES.get(typeOf(element));
    if (replacement !== undefined) substitutes.set(element.attribute('type')!, replacement);
    hasReferences ||= replacement !== undefined;
    for (const child of schemaChildren(element)) elements.add(child);
  }
  const validator = new Validator(libxml2, {
    language: 'RelaxNGValidator',
    maxDepth: MAX_DEPTH,
    files,
    entry: urls.get(main)!,
  });
  const walker = hasReferences ? referenceWalker(new Patterns(main, referenced)) : (): void => {};
  return (node) => validator.validate(rootOf(node, 'document'), walker);
}

function referenceWalker(patterns: Patterns): TypedValueWalker {
  try {
    return walkerFor(idTypesIn(patterns));
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new SchemaException('INVALID_SCHEMA', 'The schema has too long a chain of references to follow', { cause });
  }
}

/** As RELAX NG's DTD compatibility has it, the names of an attribute and of its element decide its ID type. */
function idTypesIn(patterns: Patterns): Map<string, IDType> {
  const idTypes = new Map<string, IDType>();
  const elements = new Set(patterns.start());
  for (const element of elements) {
    if (element.node.getName() !== 'element') continue;
    for (const leaf of patterns.contentOf(element)) {
      elements.add(leaf);
      if (leaf.node.getName() !== 'attribute') continue;
      const idType = commonIDType(patterns.contentOf(leaf).map(idTypeOf));
      for (const key of namesOf(element).flatMap((outer) => namesOf(leaf).map((inner) => `${outer} ${inner}`))) {
        idTypes.set(key, idTypes.has(key) ? commonIDType([idTypes.get(key)!, idType]) : idType);
      }
    }
  }
  return idTypes;
}

function walkerFor(idTypes: Map<string, IDType>): TypedValueWalker {
  return (root, visit) => {
    for (const attribute of root.selectNodes('descendant-or-self::*/@*') as Attribute[]) {
      const [outer, inner] = [attribute.getParent()!, attribute].map((node) => expanded(nameOf(node)));
      const keys = [`${outer} ${inner}`, `${ANY} ${inner}`, `${outer} ${ANY}`, `${ANY} ${ANY}`];
      const idType = idTypes.get(keys.find((key) => idTypes.has(key)) ?? '');
      if (idType != null) visit(attribute, { collapses: false, idType });
    }
  };
}

function idTypeOf({ node }: Pattern): IDType {
  return REPLACED_TYPES.has(typeOf(node)) ? 'IDREF' : typeOf(node) === 'ID' ? 'ID' : null;
}

function typeOf(pattern: Element): string {
  return pattern.attributeValue('type')?.trim() ?? '';
}
