import type { XmlDocument } from 'libxml2-wasm';
import { IllegalArgumentException, isDocument, isElement } from '../index.js';
import type { Document, Element, EntityResolver } from '../index.js';
import { engineText } from './engine-text.js';
import { detailsOf, loadEngine, parse, withLoader, type Engine } from './engine.js';
import { SchemaException, type SchemaProblem } from './errors.js';
import { Locator } from './locator.js';
import { SCHEMA_DEPTH, SchemaFiles } from './schema-files.js';

/** The options of {@link compileSchema}. */
export interface SchemaOptions {
  /** Supplies the files that the schema includes or imports, such as `folderResolver(folder)`. Without it, none is read. */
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

interface Language {
  readonly validator: 'XsdValidator' | 'RelaxNGValidator';
  readonly maxDepth: number;
}

// libxml2 reads no more than 2,048 levels, and checks RELAX NG by recursion on a small stack.
const LANGUAGES = new Map<string, Language>([
  ['http://www.w3.org/2001/XMLSchema', { validator: 'XsdValidator', maxDepth: 2000 }],
  ['http://relaxng.org/ns/structure/1.0', { validator: 'RelaxNGValidator', maxDepth: 256 }],
]);

// libxml2 follows an invalid value with this remark if the value is also part of a key.
const ECHO = 'Warning: No precomputed value available';

// A validator points into its schema's document, so it goes first.
const cleanup = new FinalizationRegistry<[Validator, XmlDocument]>((parts) => parts.forEach((part) => part.dispose()));

/**
 * Compiles an XML Schema 1.0 or a RELAX NG schema in XML syntax; the namespace of the root element tells which.
 * Includes are resolved against the document's system ID.
 */
export async function compileSchema(schema: Document | Element, options: SchemaOptions = {}): Promise<Schema> {
  const root = rootOf(schema, 'compileSchema');
  const language = LANGUAGES.get(root.getNamespaceURI());
  if (language === undefined) {
    const namespaces = [...LANGUAGES.keys()].join(' or ');
    const message = `<${root.getQualifiedName()}> is not a schema: its namespace must be ${namespaces}`;
    throw new SchemaException('INVALID_SCHEMA', message);
  }
  const text = engineText(root, SCHEMA_DEPTH);
  const engine = await loadEngine();
  const files = new SchemaFiles(root, options.resolver ?? null);
  let source: XmlDocument | undefined;
  let validator: Validator | undefined;
  try {
    source = parse(engine, text, root.getDocument()?.getName() ?? undefined);
    validator = withLoader(
      (url) => files.load(url),
      () => engine[language.validator].fromDoc(source!),
    );
    // libxml2 may skip an import that fails, and would then check less than the schema asks.
    if (files.failure !== null) throw files.failure;
  } catch (cause) {
    validator?.dispose();
    source?.dispose();
    if (files.failure !== null) throw files.failure;
    const details = detailsOf(engine, cause);
    throw details === null ? refused('INVALID_SCHEMA', 'compile the schema', cause) : files.invalid(details);
  }
  return wrap(engine, validator, source, language.maxDepth);
}

function wrap(engine: Engine, validator: Validator, source: XmlDocument, maxDepth: number): Schema {
  const validate = (document: Document | Element): SchemaProblem[] => {
    const root = rootOf(document, 'validate');
    const text = engineText(root, maxDepth);
    let copy: XmlDocument | undefined;
    try {
      validator.validate((copy = parse(engine, text)));
      return [];
    } catch (cause) {
      const details = detailsOf(engine, cause);
      if (details === null) throw refused('CANNOT_VALIDATE', 'check the document', cause);
      const locator = new Locator();
      const faults = details.filter(({ message }, i) => i === 0 || !message.includes(ECHO));
      return faults.map((detail) => locator.problem(root, detail));
    } finally {
      copy?.dispose();
    }
  };
  // The function is watched, and not the object, since it may be kept on its own.
  cleanup.register(validate, [validator, source]);
  return { validate };
}

function rootOf(node: Document | Element, caller: string): Element {
  const root = isDocument(node) ? node.getRootElement() : node;
  if (isElement(root)) return root;
  const message = `${caller} takes an element or a document with a root, such as await new SAXReader().readFile(path)`;
  throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
}

function refused(code: 'INVALID_SCHEMA' | 'CANNOT_VALIDATE', task: string, cause: unknown): SchemaException {
  return new SchemaException(code, `libxml2 could not ${task}: ${(cause as Error).message.trim()}`, { cause });
}
