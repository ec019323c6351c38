import type { Document } from '../../index.js';
import type { Schema } from '../../schema/index.js';
import type { Command, Task } from '../command.js';
import { AlreadyReported, loading, placeOf, report } from '../output/failures.js';
import { Input, partsOfAll } from '../input/input.js';
import { fail } from '../output/terminal.js';

export const validate: Command = {
  summary: 'Check against the DTD, or against an XSD or RELAX NG --schema',
  operands: [],
  flags: ['schema', 'lenient'],
  example: 'dom4ts validate --schema order.xsd order.xml',
  async prepare(_operands, { schema: paths, folder }) {
    if (paths === undefined) return validateByDTD;
    const schema = await loadSchema(paths.map((path) => new Input(path, { folder })));
    return async (input) => {
      const document = await input.read({ trackLocations: true });
      for (const { message, line, column } of schema.validate(document)) {
        fail({ file: input.name, line, column }, message);
      }
    };
  },
};

const validateByDTD: Task = async (input) => {
  const errorHandler = { ...input.warnings(), error: (problem: unknown) => report(problem, input) };
  await input.read({ validating: true, entityResolver: input.nearbyFiles(), errorHandler });
};

async function loadSchema(files: readonly Input[]): Promise<Schema> {
  const { compileSchema, SchemaException } = await import('../../schema/index.js');
  const schemas: Document[] = [];
  for (const file of files) {
    schemas.push(await loading(file, () => file.read({ trackLocations: true, entityResolver: file.parts() })));
  }
  try {
    return await compileSchema(schemas, { resolver: partsOfAll(files) });
  } catch (error) {
    const problems = error instanceof SchemaException ? error.problems : [];
    for (const { node, message } of problems) fail(placeOf(node, files[0]), message);
    if (problems.length === 0) report(error, files[0]);
    throw new AlreadyReported();
  }
}
