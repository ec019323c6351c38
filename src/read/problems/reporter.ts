import { DocumentException, type DocumentCode, type DocumentProblem, type Hint } from '../../errors.js';
import { ownCopy } from '../content/strings.js';
import type { Limits, Settings } from '../settings.js';

/** Gives the place of a problem. It is called only if there is one. */
export type Locate = () => DocumentProblem;

/** Gives the place of the token being handled or, given an index, of that attribute of it. */
export type LocateToken = (attribute?: number) => DocumentProblem;

/** Sends the problems of one read to the user's error handler, or throws them. */
export class Reporter {
  constructor(private readonly settings: Settings) {}

  fatal(code: DocumentCode, reason: string | Hint, locate: Locate, cause?: unknown): never {
    const error = exception(code, reason, { ...locate(), cause });
    this.settings.errorHandler?.fatalError?.(error);
    throw error;
  }

  overLimit(limit: keyof Limits, what: string, locate: Locate): never {
    const problem = `${what} passes the limit of ${this.settings.limits[limit]}`;
    const option = `limits.${limit}`;
    return this.fatal(
      'LIMIT_EXCEEDED',
      { problem, advice: `if you trust the document, raise ${option}`, option },
      locate,
    );
  }

  /** A broken validity constraint, which counts only when validating. */
  invalid(reason: string | Hint, locate: Locate): void {
    if (!this.settings.validating) return;
    const error = exception('NOT_VALID', reason, locate());
    const handler = this.settings.errorHandler;
    if (handler?.error === undefined) throw error;
    handler.error(error);
  }

  warning(reason: string | Hint, locate: Locate, code: DocumentCode = 'DTD_WARNING'): void {
    this.settings.errorHandler?.warning?.(exception(code, reason, locate()));
  }

  /** The reason for an error that `lenient` would repair. */
  repairable(problem: string, repair = 'repairs this'): string | Hint {
    return this.settings.lenient ? problem : { problem, advice: `the lenient setting ${repair}`, option: 'lenient' };
  }
}

/** An error that keeps none of the input alive, however long it or its message is kept. */
function exception(code: DocumentCode, reason: string | Hint, problem: DocumentProblem): DocumentException {
  const error = new DocumentException(
    code,
    typeof reason === 'string' ? ownCopy(reason) : withOwnStrings(reason),
    withOwnStrings(problem),
  );
  // Until V8 has formatted the trace, it holds the object of each call in it, and so the parser.
  void error.stack;
  return error;
}

function withOwnStrings<Fields extends object>(fields: Fields): Fields {
  const entries = Object.entries(fields).map(([key, value]: [string, unknown]) => [
    key,
    typeof value === 'string' ? ownCopy(value) : value,
  ]);
  return Object.fromEntries(entries) as Fields;
}

/** Refuses an input of which `length` bytes or characters have come, if that is more than the settings allow. */
export function checkSize(length: number, settings: Settings, systemId: string | null): void {
  if (length > settings.limits.size)
    new Reporter(settings).overLimit('size', 'The size of the input', () => ({ systemId }));
}
