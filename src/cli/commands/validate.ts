import type { Document } from '../../index.js';
import type { Schema } from '../../schema/index.js';
import type { Command, Task } from '../command.js';
import { Input, partsOfAll } from '../input/input.js';
import { AlreadyReported, UsageError, loading, placeOf, report } from '../output/failures.js';
import { fail, warn } from '../output/terminal.js';

/** The flags and roles of the Schematron problems that leave a document valid. */
const WARNINGS = ['warning', 'warn', 'info', 'information'];

export const validate: Command = {
  summary: 'Check against the DTD, or against each XSD, RELAX NG or Schematron --schema',
  operands: [],
  flags: ['schema', 'phase', 'lenient'],
  example: 'dom4ts validate --schema order.xsd order.xml',
  async prepare(_operands, { schema: paths, folder, phase }) {
    if (paths === undefined && phase !== undefined) throw new UsageError('--phase needs a Schematron --schema');
    if (paths === undefined) return validateByDTD;
    const schema = await loadSchema(
      paths.map((path) => new Input(path, { folder })),
      phase,
    );
    return async (input) => {
      const document = await input.read({ trackLocations: true });
      for (const { message, line, column, id, flag, role } of schema.validate(document)) {
        const isWarning = [flag, role].some((each) => WARNINGS.includes(each?.toLowerCase() ?? ''));
        // Many rules begin their own message with their id.
        const text = id === undefined || message.startsWith(`[${id}]`) ? message : `[${id}] ${message}`;
        (isWarning ? warn : fail)({ file: input.name, line, column }, text);
      }
    };
  },
};

const validateByDTD: Task = async (input) => {
  const errorHandler = { ...input.warnings(), error: (problem: unknown) => report(problem, input) };
  await input.read({ validating: true, entityResolver: input.nearbyFiles(), errorHandler });
};

async function loadSchema(files: readonly Input[], phase: string | undefined): Promise<Schema> {
  const { compileSchema, SchemaException } = await import('../../schema/index.js');
  const schemas: Document[] = [];
  for (const file of files) {
    schemas.push(await loading(file, () => file.read({ trackLocations: true, entityResolver: file.parts() })));
  }
  try {
    return await compileSchema(schemas, { resolver: partsOfAll(files), phase });
  } catch (error) {
    const problems = error instanceof SchemaException ? error.problems : [];
    for (const { node, message } of problems) fail(placeOf(node, files[0]), message);
    if (problems.length === 0) report(error, files[0]);
    throw new AlreadyReported();
  }
}
