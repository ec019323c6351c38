// A schema that libxml2 has compiled, and the checks that we add to its own.
import type { XmlDocument } from 'libxml2-wasm';
import { messageOf } from '../errors.js';
import type { Element } from '../index.js';
import { plainXML, type Substitutes } from '../peers/plain-xml.js';
import { normalizeSpace } from '../xml/characters.js';
import { SchemaException, cannotValidate, type SchemaProblem } from './errors.js';
import { IDReferences } from './id-references.js';
import { detailsOf, parse, withFiles, type Libxml2 } from './libxml2.js';
import { ProblemLocator } from './problem-locator.js';
import type { SchemaFiles } from './schema-files.js';
import type { TypedValueWalker } from './value-types.js';

export interface Omission {
  readonly namespace: string;
  readonly error: Error;
}

export interface LinkedSchema {
  readonly language: 'XsdValidator' | 'RelaxNGValidator';
  /** How deep a document's elements may nest. */
  readonly maxDepth: number;
  readonly files: SchemaFiles;
  /** The URL of the file that libxml2 starts with. */
  readonly entry: string;
  /** The files that could not be loaded, and that the schema may do without. */
  readonly omissions?: readonly Omission[];
}

interface Compiled {
  validate(document: XmlDocument): void;
  dispose(): void;
}

// libxml2 follows an invalid value with this remark if the value is also part of a key.
const FOLLOW_UP_WARNING = 'Warning: No precomputed value available';

let cleanup: FinalizationRegistry<[Compiled, XmlDocument]> | undefined;

export class Validator {
  private readonly compiled: Compiled;
  private readonly maxDepth: number;

  constructor(
    private readonly libxml2: Libxml2,
    { language, maxDepth, files, entry, omissions = [] }: LinkedSchema,
  ) {
    this.maxDepth = maxDepth;
    const texts = files.texts();
    let source: XmlDocument | undefined;
    try {
      source = parse(libxml2, texts.get(entry)!, entry);
      this.compiled = withFiles(texts, () => libxml2[language].fromDoc(source!));
    } catch (cause) {
      source?.dispose();
      const details = detailsOf(libxml2, cause);
      const omission = omissions.find((each) => details?.some(({ message }) => explains(each, message)));
      if (omission !== undefined) throw omission.error;
      throw details === null ? refused('INVALID_SCHEMA', 'compile the schema', cause) : files.invalid(details);
    }
    // A validator points into its schema's document, so it goes first.
    cleanup ??= new FinalizationRegistry((held) => held.forEach((each) => each.dispose()));
    cleanup.register(this, [this.compiled, source]);
  }

  /** The problems of `root`, taken as the root of a document, or else as the only child of `wrapper`. */
  validate(root: Element, walkTypedValues: TypedValueWalker, wrapper?: Element): SchemaProblem[] {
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
    const prepended = wrapper && new Map([[wrapper, [root]]]);
    const options = { substitutes, prepended, maxDepth: this.maxDepth, isContentOnly: true, refuse: cannotValidate };
    const problems = this.problemsIn(plainXML(wrapper ?? root, options), wrapper ?? root, new ProblemLocator(options));
    return [...problems, ...references.problems(problems)];
  }

  private problemsIn(text: string, top: Element, locator: ProblemLocator): SchemaProblem[] {
    let copy: XmlDocument | undefined;
    try {
      this.compiled.validate((copy = parse(this.libxml2, text)));
      return [];
    } catch (cause) {
      const details = detailsOf(this.libxml2, cause);
      if (details === null) throw refused('CANNOT_VALIDATE', 'check the document', cause);
      const faults = details.filter(({ message }, i) => i === 0 || !message.includes(FOLLOW_UP_WARNING));
      return faults.map((detail) => locator.problem(top, detail));
    } finally {
      copy?.dispose();
    }
  }
}

/** Whether libxml2 complains of a name that the missing file may declare. */
function explains({ namespace }: Omission, message: string): boolean {
  return (
    message.includes('does not resolve') &&
    (namespace === '' || message.includes(`'{${namespace}}`, message.indexOf(': The')))
  );
}

function refused(code: 'INVALID_SCHEMA' | 'CANNOT_VALIDATE', task: string, cause: unknown): SchemaException {
  return new SchemaException(code, `libxml2 could not ${task}: ${messageOf(cause).trim()}`, { cause });
}
