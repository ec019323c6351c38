/**
 * An error that an option would cure, in parts, so that a program with flags or forms of its own can word the advice
 * in its own terms.
 */
export interface Hint {
  /** What is wrong, without the advice. */
  readonly problem: string;
  /** The advice as the message has it, in the terms of this library. */
  readonly advice: string;
  /** The option or setting to give or change, such as `'encoding'` or `'limits.depth'`. */
  readonly option: string;
  /** What the option should name, where that is known: the unbound prefix, say. */
  readonly subject?: string;
}

/** The base of every error that dom4ts throws. Match on `code`, which is stable; messages may improve. */
export class XMLException extends Error {
  override name = 'XMLException';
  /** What went wrong, as a constant such as `'ILLEGAL_NAME'`. */
  readonly code: string;
  /** The option that would cure it, or `null` if there is none. */
  readonly hint: Hint | null;

  constructor(code: string, message: string | Hint, options?: { cause?: unknown }) {
    super(spelledOut(message), options);
    this.code = code;
    this.hint = typeof message === 'object' ? message : null;
  }
}

/** The codes of {@link IllegalArgumentException}. */
export type IllegalArgumentCode =
  | 'ILLEGAL_ARGUMENT'
  | 'ILLEGAL_NAME'
  | 'ILLEGAL_NAMESPACE'
  | 'UNBOUND_PREFIX'
  | 'ILLEGAL_CHARACTER'
  | 'ILLEGAL_COMMENT'
  | 'ILLEGAL_INSTRUCTION'
  | 'ILLEGAL_DOCTYPE'
  | 'INDEX_OUT_OF_RANGE'
  | 'UNSUPPORTED_ENCODING'
  | 'UNSUPPORTED_OPERATION';

/** A name, text or setting was refused. Nothing has changed. */
export class IllegalArgumentException extends XMLException {
  override name = 'IllegalArgumentException';
  declare readonly code: IllegalArgumentCode;

  constructor(code: IllegalArgumentCode, message: string | Hint) {
    super(code, message);
  }
}

/** The codes of {@link IllegalAddException}. */
export type IllegalAddCode =
  'HAS_PARENT' | 'NO_PARENT' | 'CYCLE' | 'SECOND_ROOT' | 'ILLEGAL_CHILD' | 'DUPLICATE_ATTRIBUTE' | 'NAMESPACE_CONFLICT';

/** A node cannot go where it was put. Nothing has changed. */
export class IllegalAddException extends XMLException {
  override name = 'IllegalAddException';
  declare readonly code: IllegalAddCode;

  constructor(code: IllegalAddCode, message: string) {
    super(code, message);
  }
}

/** The codes of {@link DocumentException}. */
export type DocumentCode =
  | 'NOT_WELL_FORMED'
  | 'NOT_XML'
  | 'NAMESPACE_ERROR'
  | 'NOT_VALID'
  | 'DTD_WARNING'
  | 'REPAIRED'
  | 'UNDECLARED_ENTITY'
  | 'ENTITY_NOT_LOADED'
  | 'DOCTYPE_NOT_ALLOWED'
  | 'RESOLVER_FAILED'
  | 'INVALID_BYTES'
  | 'ENCODING_MISMATCH'
  | 'UNSUPPORTED_ENCODING'
  | 'LIMIT_EXCEEDED'
  | 'READ_FAILED'
  | 'HTTP_STATUS'
  | 'ABORTED';

/** Where and why reading failed. */
export interface DocumentProblem {
  /** The line, from 1. */
  line?: number | null;
  /** The column, from 1. */
  column?: number | null;
  /** The file or URL being read. */
  systemId?: string | null;
  /** The source line, with a caret on a second line. */
  excerpt?: string | null;
  /** The error behind this one. */
  cause?: unknown;
}

/** A document could not be read, or is not valid. */
export class DocumentException extends XMLException {
  override name = 'DocumentException';
  declare readonly code: DocumentCode;
  declare readonly hint: Hint | null;
  /** The message without its place and excerpt. */
  readonly reason: string;
  /** The line of the fault, from 1, or `null` if it has no place in the text. */
  readonly line: number | null;
  /** The column of the fault, from 1, or `null`. */
  readonly column: number | null;
  /** The file or URL that holds the fault, if known. */
  readonly systemId: string | null;
  /** The source around the fault, with a caret under it, or `null`. */
  readonly excerpt: string | null;

  constructor(code: DocumentCode, reason: string | Hint, problem: DocumentProblem = {}) {
    const { line = null, column = null, systemId = null, excerpt = null, cause } = problem;
    const position = line === null ? null : `line ${line}${column === null ? '' : `, column ${column}`}`;
    const place = [systemId, position].filter(Boolean).join(', ');
    const message = `${spelledOut(reason)}${place ? ` (${place})` : ''}${excerpt ? `\n${excerpt}` : ''}`;
    super(code, message, cause === undefined ? undefined : { cause });
    this.reason = spelledOut(reason);
    this.hint = typeof reason === 'object' ? reason : null;
    this.line = line;
    this.column = column;
    this.systemId = systemId;
    this.excerpt = excerpt;
  }
}

/** The codes of {@link InvalidXPathException}. */
export type InvalidXPathCode = 'XPATH_SYNTAX' | 'XPATH_TOO_DEEP' | 'INVALID_PATTERN';

/** An XPath expression or pattern could not be compiled. */
export class InvalidXPathException extends XMLException {
  override name = 'InvalidXPathException';
  declare readonly code: InvalidXPathCode;
  /** The expression as it was given. */
  readonly expression: string;
  /** The offset of the fault in the expression, from 0. */
  readonly position: number;

  constructor(code: InvalidXPathCode, message: string, expression: string, position: number) {
    super(code, message);
    this.expression = expression;
    this.position = position;
  }
}

/** The codes of {@link XPathException}. */
export type XPathCode =
  'UNKNOWN_FUNCTION' | 'UNKNOWN_VARIABLE' | 'UNBOUND_PREFIX' | 'XPATH_TYPE' | 'FUNCTION_FAILED' | 'XPATH_FAILED';

/** An XPath expression could not be evaluated. */
export class XPathException extends XMLException {
  override name = 'XPathException';
  declare readonly code: XPathCode;
  /** The expression as it was given. */
  readonly expression: string;

  constructor(code: XPathCode, message: string | Hint, expression: string, options?: { cause?: unknown }) {
    super(code, message, options);
    this.expression = expression;
  }
}

/** The codes of {@link WriteException}. */
export type WriteCode =
  | 'UNENCODABLE'
  | 'UNWRITABLE'
  | 'UNDECLARED_ENTITY'
  | 'UNSUPPORTED_ENCODING'
  | 'WRITER_STATE'
  | 'WRITE_FAILED'
  | 'FILE_CHANGED';

/** A node could not be written. */
export class WriteException extends XMLException {
  override name = 'WriteException';
  declare readonly code: WriteCode;

  constructor(code: WriteCode, message: string | Hint, options?: { cause?: unknown }) {
    super(code, message, options);
  }
}

function spelledOut(message: string | Hint): string {
  return typeof message === 'object' ? `${message.problem}: ${message.advice}` : message;
}

const QUOTED_LENGTH = 60;

/** @internal Shows a caller's value in a message: quoted, escaped and cut short. */
export function quote(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > QUOTED_LENGTH ? `${value.slice(0, QUOTED_LENGTH)}…` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : `an object (${value.constructor?.name ?? 'no class'})`;
}

/** @internal What a thrown value says, whether or not it is an `Error`. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** @internal For the engine's own error at a string that it cannot hold: in V8, one of about 512 Mi characters. */
export function textTooLong(cause: unknown): XMLException {
  const message =
    'This text would pass the size limit of a JavaScript string; a large tree can be written with toStream or writeFile';
  return new XMLException('LIMIT_EXCEEDED', message, { cause });
}

/** @internal `head + tail`, for a text that grows with a document. */
export function joinText(head: string, tail: string): string {
  try {
    return head + tail;
  } catch (cause) {
    throw textTooLong(cause);
  }
}
