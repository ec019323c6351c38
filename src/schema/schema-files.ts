import type { Element } from '../index.js';
import { placeOf } from '../peers/messages.js';
import { plainXML, type Adaptations } from '../peers/plain-xml.js';
import { fileNameOf } from '../peers/referenced-files.js';
import { SchemaException, cannotValidate } from './errors.js';
import type { ErrorDetail } from './libxml2.js';
import { ProblemLocator } from './problem-locator.js';

/** libxml2 compiles a schema by recursion, on a small stack. */
const MAX_DEPTH = 256;
const OWN_URL = /dom4ts:\/\d+/g;

interface SchemaFile extends Adaptations {
  readonly root: Element;
}

/**
 * The files of a schema as libxml2 gets them. Our own reader has parsed them all, so that libxml2 sees plain UTF-8
 * alone, under URLs of our own, and no exception has to unwind through WebAssembly.
 */
export class SchemaFiles {
  private readonly byURL = new Map<string, SchemaFile>();

  /** `main` is blamed for a fault that has no file. */
  constructor(private readonly main: Element) {}

  /** Returns the URL under which libxml2 finds the tree. The adaptations may still grow. */
  add(root: Element, adaptations: Adaptations = {}): string {
    const url = `dom4ts:/${this.byURL.size}`;
    this.byURL.set(url, { root, ...adaptations });
    return url;
  }

  /** The text of each file by its URL. */
  texts(): Map<string, string> {
    const options = { maxDepth: MAX_DEPTH, isContentOnly: true, refuse: cannotValidate };
    return new Map(Array.from(this.byURL, ([url, file]) => [url, plainXML(file.root, { ...options, ...file })]));
  }

  /** The exception for what libxml2 found wrong with the files. */
  invalid(details: readonly ErrorDetail[]): SchemaException {
    const rootAt = (url = ''): Element => this.byURL.get(url)?.root ?? this.main;
    const problems = details.map(({ message, file = '', xpath }) => {
      const named = message.replace(OWN_URL, (url) => fileNameOf(rootAt(url)) ?? 'the schema');
      return new ProblemLocator(this.byURL.get(file)).problem(rootAt(file), { message: named, xpath });
    });
    const lines = problems.map(({ message, node }) => `${message} (${placeOf(node)})`);
    return new SchemaException('INVALID_SCHEMA', ['The schema is not valid:', ...lines].join('\n  '), { problems });
  }
}
