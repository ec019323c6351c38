import type { XmlDocument } from 'libxml2-wasm';
import type { Document, Element, EntityResolver } from '../index.js';
import { plainXML, rootOf, type Substitutes } from '../peers/plain-xml.js';
import { normalizeSpace } from '../xml/characters.js';
import { messageOf } from '../errors.js';
import { detailsOf, loadLibxml2, parse, withFiles, type Libxml2 } from './libxml2.js';
import { SchemaException, cannotValidate, type SchemaProblem } from './errors.js';
import type { SchemaLanguage, TypedValueWalker } from './language.js';
import { ProblemLocator } from './problem-locator.js';
import { IDReferences } from './id-references.js';
import { relaxNG } from './relax-ng/relax-ng.js';
import { XS } from '../xsd/names.js';
import { xsd } from './xsd/xsd.js';

/** The options of {@link compileSchema}. */
export interface SchemaOptions {
  /**
   * Supplies the files that the schema includes or imports, such as `folderResolver(folder)`. Without it, none is read.
   */
  resolver?: EntityResolver | null;
}

/** A compiled schema. Use it for any number of documents; its memory is freed when it is collected. */
export interface Schema {
  /** The problems of a document, or of an element taken as a root. There are none if it is valid. */
  validate(document: Document | Element): SchemaProblem[];
}

interface Validator {
  validate(document: XmlDocument): void;
  dispose(): void;
}

const LANGUAGES = new Map<string, SchemaLanguage>([
  [XS, xsd],
  ['http://relaxng.org/ns/structure/1.0', relaxNG],
]);

// libxml2 follows an invalid value with this remark if the value is also part of a key.
const FOLLOW_UP_WARNING = 'Warning: No precomputed value available';

let cleanup: FinalizationRegistry<[Validator, XmlDocument]> | undefined;

/**
 * Compiles an XML Schema 1.0 or a RELAX NG schema in XML syntax; the namespace of the root element tells which.
 * Includes are resolved against the document's system ID.
 */
export async function compileSchema(schema: Document | Element, options: SchemaOptions = {}): Promise<Schema> {
  const root = rootOf(schema, 'schema');
  const language = LANGUAGES.get(root.getNamespaceURI());
  if (language === undefined) {
    const namespaces = [...LANGUAGES.keys()].join(' or ');
    const message = `<${root.getQualifiedName()}> is not a schema: its namespace must be ${namespaces}`;
    throw new SchemaException('INVALID_SCHEMA', message);
  }
  const libxml2 = await loadLibxml2();
  const { files, entry, omission, walker } = language.link(root, options.resolver ?? null);
  const texts = files.texts();
  let source: XmlDocument | undefined;
  let validator: Validator;
  try {
    source = parse(libxml2, texts.get(entry)!, entry);
    validator = withFiles(texts, () => libxml2[language.validator].fromDoc(source!));
  } catch (cause) {
    source?.dispose();
    const details = detailsOf(libxml2, cause);
    if (omission !== undefined) throw omission;
    throw details === null ? refused('INVALID_SCHEMA', 'compile the schema', cause) : files.invalid(details);
  }
  const validate = validating(libxml2, validator, walker(), language.maxDepth);
  // A validator points into its schema's document, so it goes first.
  cleanup ??= new FinalizationRegistry((held) => held.forEach((each) => each.dispose()));
  // The function is watched, and not the object, since it may be kept on its own.
  cleanup.register(validate, [validator, source]);
  return { validate };
}

function validating(
  libxml2: Libxml2,
  validator: Validator,
  walkTypedValues: TypedValueWalker,
  maxDepth: number,
): Schema['validate'] {
  return (document) => {
    const root = rootOf(document, 'document');
    const references = new IDReferences();
    const substitutes: Substitutes = new Map();
    walkTypedValues(root, (node, { collapses, idType }) => {
      if (!collapses && idType === null) return;
      const written = node.getText();
      const collapsed = normalizeSpace(written);
      // An element with no text at all would get its default.
      if (collapses && collapsed !== written && collapsed !== '') substitutes.set(node, collapsed);
      references.note(node, idType, collapsed);
    });
    const text = plainXML(root, { substitutes, maxDepth, isContentOnly: true, refuse: cannotValidate });
    const problems = problemsOf(libxml2, validator, root, text);
    return [...problems, ...references.problems(problems)];
  };
}

function problemsOf(libxml2: Libxml2, validator: Validator, root: Element, text: string): SchemaProblem[] {
  let copy: XmlDocument | undefined;
  try {
    validator.validate((copy = parse(libxml2, text)));
    return [];
  } catch (cause) {
    const details = detailsOf(libxml2, cause);
    if (details === null) throw refused('CANNOT_VALIDATE', 'check the document', cause);
    const locator = new ProblemLocator();
    const faults = details.filter(({ message }, i) => i === 0 || !message.includes(FOLLOW_UP_WARNING));
    return faults.map((detail) => locator.problem(root, detail));
  } finally {
    copy?.dispose();
  }
}

function refused(code: 'INVALID_SCHEMA' | 'CANNOT_VALIDATE', task: string, cause: unknown): SchemaException {
  return new SchemaException(code, `libxml2 could not ${task}: ${messageOf(cause).trim()}`, { cause });
}
