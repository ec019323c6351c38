import { XMLException, type Hint } from '../errors.js';
import type { Document } from '../model/nodes.js';
import { DocumentFactory } from '../tree/document-factory.js';
import { show, type MappingProblemCode } from './errors.js';
import type { Key } from './keys.js';
import { Problems } from './problems.js';
import { isKeyed } from './records.js';

/** One call that turns data into a document: it notes what goes wrong, and guards against cycles. */
export class Building {
  readonly factory = DocumentFactory.getInstance();
  readonly document = this.factory.createDocument();
  readonly problems = new Problems();
  private readonly open = new Set<unknown>();

  /** Whether to go into `value`; if so, `leave` must follow. */
  enter(value: object, key: Key): boolean {
    if (this.open.has(value)) return this.fail('CYCLE', 'The value contains itself, which XML cannot', key);
    this.open.add(value);
    return true;
  }

  leave(value: object): void {
    this.open.delete(value);
  }

  /** The tree refuses illegal names and characters; here each is one more problem. */
  attempt<T>(key: Key, change: () => T): T | null {
    try {
      return change();
    } catch (error) {
      if (!(error instanceof XMLException)) throw error;
      this.fail('INVALID_VALUE', error.hint ?? error.message, key);
      return null;
    }
  }

  expected(what: string, value: unknown, key: Key): false {
    return this.fail('INVALID_VALUE', `Expected ${what}, but found ${show(value)}`, key);
  }

  fail(code: MappingProblemCode, message: string | Hint, key: Key): false {
    this.problems.add(code, message, key, null);
    return false;
  }

  finish(): Document {
    this.problems.throwIfAny('BUILD_FAILED');
    return this.document;
  }
}

/** The name and value of an object that stands for one element, such as `{ line: 2 }`; else `null`. */
export function soleEntry(value: unknown): [string, unknown] | null {
  const entries = isKeyed(value) ? Object.entries(value).filter(([, each]) => each !== undefined) : [];
  return entries.length === 1 ? entries[0] : null;
}
