// The --schema of `json`, `xml` and `types`: an XSD or a JSON Schema.
import type { SchemaMapping, XSDMapping } from '../../mapping/index.js';
import { UsageError, loading } from '../output/failures.js';
import type { Flags } from '../flags.js';
import { beginsLikeXML } from '../input/folders.js';
import { Input } from '../input/input.js';
import { JSONFile } from './json-file.js';

type LoadedSchema =
  { kind: 'XSD'; mapping: XSDMapping; withStringNumbers(): XSDMapping } | { kind: 'JSON'; mapping: SchemaMapping };

/** The file's content tells its kind, whatever its name. */
export function loadSchema(path: string, { folder, numbers }: Flags, encoding?: string): Promise<LoadedSchema> {
  if (numbers !== undefined && numbers !== 'string') throw new UsageError(`--numbers takes "string", not "${numbers}"`);
  const file = new Input(path, { folder, encoding });
  return loading(file, async (): Promise<LoadedSchema> => {
    const { fromJSONSchema, fromXSD } = await import('../../mapping/index.js');
    const bytes = await file.bytes();
    if (!beginsLikeXML(bytes)) {
      const schema = (await JSONFile.decode(bytes, file.name)).parse('The schema', Number);
      return { kind: 'JSON', mapping: fromJSONSchema(schema as object) };
    }
    const resolver = file.parts();
    const schema = file.reader({ trackLocations: true, entityResolver: resolver }).read(bytes, file.systemId);
    const root = schema.getRootElement();
    if (root.getName() !== 'schema') {
      throw new Error(`The schema is not JSON, and not an XSD, since its root is <${root.getQualifiedName()}>`);
    }
    const withStringNumbers = (): XSDMapping => fromXSD(schema, { resolver, numbers: 'string' });
    return { kind: 'XSD', mapping: fromXSD(schema, { resolver, numbers }), withStringNumbers };
  });
}
