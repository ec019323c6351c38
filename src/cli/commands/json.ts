import { isDocument, toJSON, type Document, type Element, type ReaderSettings } from '../../index.js';
import type { MappingProblem } from '../../mapping/index.js';
import type { StoredElement } from '../../model/stored.js';
import type { Command } from '../command.js';
import type { FlagName, Flags } from '../flags.js';
import { checkRecordPath, type Input } from '../input/input.js';
import { indentedJSON, jsonText } from '../json/json-text.js';
import { findLostOrder } from '../json/lost-order.js';
import { loadSchema, refuseXSDFlags } from '../json/schemas.js';
import { withFlagAdvice } from '../output/advice.js';
import { NoMatch, UsageError, report } from '../output/failures.js';
import { print, warn } from '../output/terminal.js';
import { namespacesOf } from '../query.js';

type Convert = (node: Document | Element, input: Input) => unknown;

export const json: Command = {
  summary: 'Convert to JSON, typed by an XSD or JSON --schema if there is one',
  operands: [],
  flags: [
    'schema',
    'each',
    'array',
    'ordered',
    'cdata',
    'comments',
    'numbers',
    'exact',
    'root',
    'keep-going',
    'ns',
    'default-ns',
    'lenient',
  ],
  example: "dom4ts json --each '//order' orders.xml",
  async prepare(_operands, flags) {
    if (flags.each !== undefined) checkRecordPath(flags.each);
    const convert = await converter(flags);
    return async (input) => {
      const settings = {
        trackLocations: flags.schema !== undefined,
        errorHandler: input.warnings({ ofEntities: true }),
      };
      if (flags.each !== undefined) return printEach(input, flags.each, settings, convert);
      for (const chunk of indentedJSON(convert(await input.read(settings), input))) await print(chunk);
      await print('\n');
    };
  },
};

async function converter(flags: Flags): Promise<Convert> {
  const { array = [], ordered = false, cdata = false, comments = false } = flags;
  const refuse = (flag: FlagName, why: string): void => {
    if (flags[flag] !== undefined) throw new UsageError(`--${flag} ${why}`);
  };
  if (flags.schema !== undefined) {
    refuse('array', 'and --schema cannot be combined: the schema says what is an array');
    for (const flag of ['cdata', 'comments'] as const) refuse(flag, 'and --schema cannot be combined: choose one');
  }
  const problems: MappingProblem[] = [];
  const onProblem = flags['keep-going'] ? (problem: MappingProblem): void => void problems.push(problem) : null;
  const schema = flags.schema === undefined ? null : await loadSchema(flags.schema, flags, { onProblem });
  if (schema?.kind !== 'JSON') refuse('ns', 'binds the prefixes in the XPaths of a JSON --schema, and there is none');
  if (schema?.kind !== 'XSD') refuse('numbers', 'needs an XSD as its --schema');
  if (schema === null) {
    refuseXSDFlags(flags);
    const options = {
      arrays: array.includes('*') || array,
      ordered: ordered && ('always' as const),
      declarations: ordered,
      cdata,
      comments,
    };
    const warned = new WeakSet<Input>();
    return (node, input) => {
      const root = isDocument(node) ? node.getRootElement() : node;
      const lost = ordered || warned.has(input) ? null : findLostOrder(root as StoredElement);
      if (lost !== null) {
        warned.add(input);
        warn({ file: input.name }, `${lost}: keep it with --ordered`);
      }
      return toJSON(node, options);
    };
  }
  if (schema.kind === 'XSD') {
    return (node, input) => {
      const value = schema.mapping.parse(node);
      for (const { key, message, hint, line, column } of problems.splice(0)) {
        warn({ file: input.name, line, column }, `${key && `${key}: `}${withFlagAdvice(message, hint)}`);
      }
      return value ?? null;
    };
  }
  refuse('ordered', 'and a JSON --schema cannot be combined: the schema says what the shape is');
  const namespaces = namespacesOf(flags);
  return (node) => schema.mapping.parse(node, { namespaces });
}

/** A record that does not fit is reported, and the rest still go out. */
async function printEach(input: Input, path: string, settings: ReaderSettings, convert: Convert): Promise<void> {
  let isFound = false;
  for await (const element of input.elements(path, settings)) {
    isFound = true;
    try {
      await print(`${jsonText(convert(element, input))}\n`);
    } catch (error) {
      report(error, input);
    }
  }
  if (!isFound) throw new NoMatch(`No element is on the path ${path}`);
}
