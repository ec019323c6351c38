import { OutputFormat, toBytes, type Document } from '../../index.js';
import { MappingException, fromJSON } from '../../mapping/index.js';
import { worded } from '../advice.js';
import type { Command } from '../command.js';
import { UsageError } from '../failures.js';
import type { Flags } from '../flags.js';
import { JSONFile } from '../json/json-file.js';
import { loadSchema } from '../json/schemas.js';
import { namespacesOf } from '../query.js';
import { fail, print } from '../terminal.js';

interface Builder {
  /** The value to build from, for a number's spelling. */
  number(spelling: string): unknown;
  build(value: unknown): Document;
}

export const xml: Command = {
  summary: 'Convert JSON to XML, shaped by an XSD or JSON --schema if there is one',
  operands: [],
  reads: 'JSON',
  flags: ['schema', 'numbers', 'ns'],
  example: 'dom4ts xml --schema order.xsd order.json',
  async prepare(_operands, flags) {
    const { number, build } = await builder(flags);
    return async (input) => {
      const file = await JSONFile.decode(await input.bytes(), input.name, flags);
      try {
        await print(toBytes(build(file.parse('The input', number)), OutputFormat.createPrettyPrint()));
      } catch (error) {
        if (!(error instanceof MappingException) || error.problems.length === 0) throw error;
        const places = file.placesOf(error.problems.map(({ key }) => key));
        error.problems.forEach(({ key, message, hint }, i) =>
          fail(places[i], `${key && `${key}: `}${worded(message, hint)}`),
        );
      }
    };
  },
};

async function builder(flags: Flags): Promise<Builder> {
  if (flags.schema === undefined) {
    const namespaces = namespacesOf(flags);
    return { number: String, build: (value) => fromJSON(value, { namespaces }) };
  }
  if (flags.ns !== undefined)
    throw new UsageError('--ns and --schema cannot be combined: the schema has the namespaces');
  const { kind, mapping } = await loadSchema(flags.schema, flags);
  return {
    number(spelling): unknown {
      if (isExact(spelling)) return Number(spelling);
      return kind === 'JSON' && /^-?\d+$/.test(spelling) ? BigInt(spelling) : spelling;
    },
    build: (value) => mapping.build(value),
  };
}

/** Whether JavaScript's number has the same digits, and is no integer that others could round to. */
function isExact(spelling: string): boolean {
  const digitsOf = (text: string): string => text.replace(/[eE].*|[-.]/g, '').replace(/^0+|0+$/g, '');
  const value = Number(spelling);
  return digitsOf(String(value)) === digitsOf(spelling) && (Number.isSafeInteger(value) || /[.eE]/.test(spelling));
}
