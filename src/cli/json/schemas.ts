// The --schema of `json`, `xml` and `types`: XSDs and WSDLs, which form one schema, or a JSON Schema.
import type { Document } from '../../index.js';
import type { SchemaMapping, XSDMapping, XSDOptions } from '../../mapping/index.js';
import type { Flags } from '../flags.js';
import { beginsLikeXML } from '../input/folders.js';
import { Input, partsOfAll } from '../input/input.js';
import { UsageError, loading } from '../output/failures.js';
import { JSONFile } from './json-file.js';

type LoadedSchema =
  { kind: 'XSD'; mapping: XSDMapping; withStringNumbers(): XSDMapping } | { kind: 'JSON'; mapping: SchemaMapping };

/** The flags that stand for options of `fromXSD`. */
const XSD_FLAGS = ['exact', 'root', 'keep-going'] as const;
const ROOTS = ['schema', 'definitions', 'description'];

/** Each file's content tells its kind, whatever its name. */
export async function loadSchema(
  paths: readonly string[],
  flags: Flags,
  { encoding, onProblem }: { encoding?: string; onProblem?: XSDOptions['onProblem'] } = {},
): Promise<LoadedSchema> {
  const { folder, numbers, exact, root } = flags;
  if (numbers !== undefined && numbers !== 'string') throw new UsageError(`--numbers takes "string", not "${numbers}"`);
  const { fromJSONSchema, fromXSD } = await import('../../mapping/index.js');
  const files = paths.map((path) => new Input(path, { folder, encoding }));
  const schemas: Document[] = [];
  for (const file of files) {
    const bytes = await loading(file, () => file.bytes());
    if (beginsLikeXML(bytes)) {
      schemas.push(await loading(file, () => Promise.resolve(readXSD(file, bytes))));
      continue;
    }
    if (files.length > 1) throw new UsageError(`${file.name} is a JSON Schema, which cannot be combined with others`);
    refuseXSDFlags(flags);
    return loading(file, async (): Promise<LoadedSchema> => {
      const schema = (await JSONFile.decode(bytes, file.name)).parse('The schema', Number);
      return { kind: 'JSON', mapping: fromJSONSchema(schema as object) };
    });
  }
  const resolver = partsOfAll(files);
  const exactly: XSDOptions = exact ? { defaults: false, declarations: true, numbers: 'string' } : {};
  const withStringNumbers = (): XSDMapping => fromXSD(schemas, { resolver, numbers: 'string' });
  return loading(files[0], () => {
    const mapping = fromXSD(schemas, { resolver, numbers, root, onProblem, ...exactly });
    return Promise.resolve({ kind: 'XSD', mapping, withStringNumbers });
  });
}

/** For a run that has no XSD. */
export function refuseXSDFlags(flags: Flags): void {
  const flag = XSD_FLAGS.find((name) => flags[name] !== undefined);
  if (flag !== undefined) throw new UsageError(`--${flag} needs an XSD as its --schema`);
}

function readXSD(file: Input, bytes: Uint8Array): Document {
  const schema = file.reader({ trackLocations: true, entityResolver: file.parts() }).read(bytes, file.systemId);
  const root = schema.getRootElement();
  if (ROOTS.includes(root.getName())) return schema;
  throw new Error(`The schema is not JSON, and not an XSD or a WSDL, since its root is <${root.getQualifiedName()}>`);
}
