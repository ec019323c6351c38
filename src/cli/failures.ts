import { fileURLToPath } from 'node:url';
import { isAbsolute, relative } from 'node:path';
import { DocumentException, XMLException, type Node } from '../index.js';
import { MappingException } from '../mapping/index.js';
import type { Input } from './input.js';
import { fail, type Place } from './terminal.js';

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

/** The failure has been reported, and nothing more can be done. */
export class Stop extends Error {}

// The library advises on its own options; these are the flags that stand for them.
const ADVICE: readonly [RegExp, string][] = [
  [/the reader's encoding option/, '--encoding'],
  [/give the reader an entityResolver/, 'name the folder that holds it with --folder'],
  [/The entityResolver failed on/, 'Cannot read'],
  [
    /the (?:entityResolver did|resolver does) not supply it.*/,
    'name the folder that holds it with --folder; nothing is fetched from a network',
  ],
  [/pass \{ namespaces: \{ "([^"]*)": uri \} \}/, 'add --ns $1=URI'],
  [/bind the prefix '' to it, as in \{ namespaces: \{ '': ('.*') \} \}/, 'add --ns $1'],
  [/: (?:to supply your own, )?pass \{ (?:variables|functions): .*/, ''],
  [/; if you trust the document, raise limits\.\w+/, ''],
  [/use m\.bigint, or format "bigint" in a JSON Schema/, 'add "format": "bigint" to its schema'],
  [/no DOCTYPE to be validated against/, '$&: name an XSD or RELAX NG schema with --schema'],
];

const SYSTEM_ERROR = /\bE[A-Z]+: ([^,]+), \w+(?: '.*')?/;

/** Runs a check of the arguments, and takes what the library refuses for bad usage. */
export function asUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof XMLException ? new UsageError(error.message) : error;
  }
}

/** Prints an error as `file:line:column: message`. */
export function report(error: unknown, input: Input): void {
  if (error instanceof DocumentException) {
    const { line, column, reason, systemId } = error;
    fail({ file: fileName(systemId, input), line, column }, reword(reason, input));
  } else if (error instanceof MappingException && error.problems.length > 0) {
    for (const { key, message, line, column } of error.problems) {
      fail({ file: input.name, line, column }, `${key && `${key}: `}${reword(message, input)}`);
    }
  } else {
    const place = error instanceof NodeError ? placeOf(error.node, input) : { file: input.name };
    fail(place, reword(error instanceof Error ? error.message : String(error), input));
  }
}

/** The place of a node of `input`, or of a file that `input` includes. */
export function placeOf(node: Node, input: Input): Place {
  return { file: fileName(node.getDocument()?.getName() ?? null, input), ...node.getLocation() };
}

function reword(message: string, input: Input): string {
  const advised = ADVICE.reduce((text, [pattern, advice]) => text.replace(pattern, advice), message);
  return advised.replace(SYSTEM_ERROR, '$1').replace(/file:\/\/\/[^\s'"]*[^\s'",.:]/g, (url) => fileName(url, input));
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
