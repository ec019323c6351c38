import { IllegalArgumentException, type Node } from '../../index.js';
import { fromJSONSchema, toJSON, type SchemaMapping } from '../../mapping/index.js';
import type { Command } from '../command.js';
import { Stop, UsageError, report } from '../failures.js';
import type { Flags } from '../flags.js';
import { Input } from '../input.js';
import { jsonText } from '../json-text.js';
import { xpathOptions } from '../query.js';
import { print } from '../terminal.js';

type Convert = (node: Node) => unknown;

export const json: Command = {
  summary: 'Convert to JSON, typed by a JSON --schema if there is one',
  operands: [],
  flags: ['schema', 'each', 'array', 'ns'],
  example: "dom4ts json --each '//order' orders.xml",
  async prepare(_operands, flags) {
    const convert = await converter(flags);
    const trackLocations = flags.schema !== undefined;
    return async (input) => {
      if (flags.each !== undefined) return printEach(input, flags.each, trackLocations, convert);
      const document = await input.read({ trackLocations });
      if (document.getDocType() !== null) input.warnOfUnloadedEntities(document);
      await print(`${jsonText(convert(document), '  ')}\n`);
    };
  },
};

async function converter(flags: Flags): Promise<Convert> {
  const { schema, array = [], ns } = flags;
  if (schema === undefined) {
    if (ns !== undefined)
      throw new UsageError('--ns binds the prefixes in the XPaths of a --schema, and there is none');
    return (node) => toJSON(node, { arrays: array.includes('*') || array });
  }
  if (array.length > 0)
    throw new UsageError('--array and --schema cannot be combined: the schema says what is an array');
  const options = xpathOptions(flags);
  const mapping = await loadMapping(new Input(schema, {}));
  return (node) => mapping.parse(node, options);
}

async function loadMapping(file: Input): Promise<SchemaMapping> {
  try {
    const bytes = await file.bytes();
    // Windows tools often save JSON as UTF-16, or with a byte order mark.
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    return fromJSONSchema(JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes)) as object);
  } catch (error) {
    const isNotJSON = error instanceof SyntaxError || error instanceof TypeError;
    report(isNotJSON ? `The schema is not JSON: ${error.message.replace(/\s+/g, ' ')}` : error, file);
    throw new Stop();
  }
}

/** A record that does not fit is reported, and the rest still go out. */
async function printEach(input: Input, path: string, trackLocations: boolean, convert: Convert): Promise<void> {
  let isFound = false;
  try {
    for await (const element of input.elements(path, { trackLocations })) {
      isFound = true;
      input.warnOfUnloadedEntities(element);
      try {
        await print(`${jsonText(convert(element))}\n`);
      } catch (error) {
        report(error, input);
      }
    }
  } catch (error) {
    throw error instanceof IllegalArgumentException ? new UsageError(`--each ${error.message}`) : error;
  }
  if (!isFound) throw new Error(`No element is on the path ${path}`);
}
