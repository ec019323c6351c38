import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../errors.js';
import { DocumentException, XMLException, type Node } from '../../index.js';
import type { MappingException } from '../../mapping/index.js';
import type { Input } from '../input/input.js';
import { withFlagAdvice, withPlainCause } from './advice.js';
import { fail, warn, type Place } from './terminal.js';

/** The arguments are wrong, whatever the files hold. */
export class UsageError extends Error {}

/** Something is wrong at one node of an input. */
export class NodeError extends Error {
  constructor(
    message: string,
    readonly node: Node,
  ) {
    super(message);
  }
}

/** Something is wrong at a place that is no node, as in a JSON file. */
export class LocatedError extends Error {
  constructor(
    message: string,
    readonly place: Place,
  ) {
    super(message);
  }
}

/** An input has nothing for the command to work on, which in a folder is no fault of that file. */
export class NoMatch extends Error {
  constructor(
    readonly problem: string,
    readonly advice: string | null = null,
  ) {
    super(advice === null ? problem : `${problem}. ${advice}`);
  }
}

/** The failure has been reported, and nothing more can be done. */
export class AlreadyReported extends Error {}

/** Runs a check of the arguments, and takes what the library refuses for bad usage. */
export function asUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof XMLException ? new UsageError(describeError(error)) : error;
  }
}

/** Loads a file that all inputs need, such as a schema. If that fails, the command ends. */
export async function loading<T>(file: Input, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    report(withoutInputFlags(error), file);
    throw new AlreadyReported();
  }
}

/** `--encoding` and `--lenient` are for the inputs, and would not help with another file. */
function withoutInputFlags(error: unknown): unknown {
  if (!(error instanceof DocumentException) || !['encoding', 'lenient'].includes(error.hint?.option ?? ''))
    return error;
  const advice = error.hint!.option === 'encoding' ? ': name the right one in its XML declaration' : '';
  return new DocumentException(error.code, error.hint!.problem + advice, error);
}

/** Prints an error as `file:line:column: message`. */
export function report(error: unknown, input: Input): void {
  if (error instanceof DocumentException) {
    const { line, column, systemId } = error;
    fail({ file: fileName(systemId, input), line, column }, withFileNames(describeError(error), input));
  } else if (hasMappingProblems(error)) {
    for (const { key, message, hint, node, line, column } of error.problems) {
      fail(
        { file: input.name, line, column },
        `${key && `${key}: `}${withFileNames(withFlagAdvice(message, hint, node), input)}`,
      );
    }
  } else if (error instanceof LocatedError) {
    fail(error.place, error.message);
  } else {
    const place = error instanceof NodeError ? placeOf(error.node, input) : { file: input.name };
    fail(place, withFileNames(describeError(error), input));
  }
}

/** By name, so that a command with no mapping need not load them. */
export function hasMappingProblems(error: unknown): error is MappingException {
  return error instanceof Error && error.name === 'MappingException' && (error as MappingException).problems.length > 0;
}

/** Prints what the reader let pass. */
export function warnOf({ code, line, column, reason, hint, systemId }: DocumentException, input: Input): void {
  const isEntity = code === 'ENTITY_NOT_LOADED' && hint !== null;
  const message = withFlagAdvice(
    reason,
    isEntity ? { ...hint, problem: `The text of &${hint.subject}; is missing` } : hint,
  );
  warn({ file: fileName(systemId, input), line, column }, message);
}

/** The place of a node of `input`, or of a file that `input` includes. */
export function placeOf(node: Node, input: Input): Place {
  return { file: fileName(node.getDocument()?.getName() ?? null, input), ...node.getLocation() };
}

/** What a thrown value says, in the command's terms. */
export function describeError(error: unknown): string {
  const message = error instanceof DocumentException ? error.reason : messageOf(error);
  return withPlainCause(error instanceof XMLException ? withFlagAdvice(message, error.hint) : message, error);
}

function withFileNames(message: string, input: Input): string {
  return message.replace(/file:\/\/\/[^\s'"]*[^\s'",.:]/g, (url) => fileName(url, input));
}

/** Another file, such as a DTD, is named in the style in which the input was typed. */
function fileName(systemId: string | null, input: Input): string {
  if (systemId === null || systemId === input.systemId) return input.name;
  try {
    const path = fileURLToPath(systemId);
    return isAbsolute(input.name) ? path : relative('.', path);
  } catch {
    return systemId;
  }
}
