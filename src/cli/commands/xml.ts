import { OutputFormat, SAXReader, fromJSON, toBytes, type Document } from '../../index.js';
import type { XSDMapping } from '../../mapping/index.js';
import { splitQualifiedName } from '../../xml/name-rules.js';
import type { Command } from '../command.js';
import type { Flags } from '../flags.js';
import { JSONFile } from '../json/json-file.js';
import { jsonText } from '../json/json-text.js';
import { loadSchema, refuseXSDFlags } from '../json/schemas.js';
import { withFlagAdvice } from '../output/advice.js';
import { UsageError, asUsage, hasMappingProblems } from '../output/failures.js';
import { fail, print } from '../output/terminal.js';
import { namespacesOf } from '../query.js';

interface Builder {
  /** The value to build from, for a number's spelling. */
  number(spelling: string): unknown;
  build(value: unknown): Uint8Array;
}

export const xml: Command = {
  summary: 'Convert JSON to XML, shaped by an XSD or JSON --schema if there is one',
  operands: [],
  reads: 'JSON',
  flags: ['schema', 'numbers', 'exact', 'root', 'ns'],
  example: 'dom4ts xml --schema order.xsd order.json',
  async prepare(_operands, flags) {
    const { number, build } = await builder(flags);
    return async (input) => {
      const file = await JSONFile.decode(await input.bytes(), input.name, flags);
      try {
        await print(build(file.parse('The input', number)));
      } catch (error) {
        if (!hasMappingProblems(error)) throw error;
        const places = file.placesOf(error.problems.map(({ key }) => key));
        error.problems.forEach(({ key, message, hint }, i) =>
          fail(places[i], `${key && `${key}: `}${withFlagAdvice(message, hint)}`),
        );
      }
    };
  },
};

async function builder(flags: Flags): Promise<Builder> {
  if (flags.schema === undefined) {
    refuseXSDFlags({ ...flags, root: undefined });
    const [root, another] = flags.root ?? [];
    if (another !== undefined) throw new UsageError('With no --schema, there can be only one --root');
    if (root !== undefined) asUsage(() => splitQualifiedName(root));
    const namespaces = namespacesOf(flags);
    return { number: String, build: (value) => written(fromJSON(value, { namespaces, root }), null) };
  }
  if (flags.ns !== undefined)
    throw new UsageError('--ns and --schema cannot be combined: the schema has the namespaces');
  const schema = await loadSchema(flags.schema, flags);
  const reading = schema.kind === 'XSD' ? schema.withStringNumbers() : null;
  return {
    number(spelling): unknown {
      if (isExact(spelling)) return Number(spelling);
      return schema.kind === 'JSON' && /^-?\d+$/.test(spelling) ? BigInt(spelling) : spelling;
    },
    build: (value) => written(schema.mapping.build(value), reading),
  };
}

/** Indented, unless the XSD would read that as text, as in mixed content that happens to hold only elements. */
function written(document: Document, mapping: XSDMapping | null): Uint8Array {
  const bytes = toBytes(document, OutputFormat.createPrettyPrint());
  if (mapping === null) return bytes;
  const dataOf = (tree: Document): string => jsonText(mapping.parse(tree));
  return dataOf(new SAXReader().read(bytes)) === dataOf(document) ? bytes : toBytes(document);
}

/** Whether JavaScript's number has the same digits, and is no integer that others could round to. */
function isExact(spelling: string): boolean {
  const digitsOf = (text: string): string => text.replace(/[eE].*|[-.]/g, '').replace(/^0+|0+$/g, '');
  const value = Number(spelling);
  return digitsOf(String(value)) === digitsOf(spelling) && (Number.isSafeInteger(value) || /[.eE]/.test(spelling));
}
