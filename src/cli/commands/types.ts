import type { FixedCommand } from '../command.js';
import { UsageError } from '../output/failures.js';
import { loadSchema } from '../json/schemas.js';
import { fail, print } from '../output/terminal.js';

export const types: FixedCommand = {
  summary: 'Print TypeScript types for the data that json --schema gives',
  operands: ['XSD'],
  flags: ['numbers'],
  example: 'dom4ts types order.xsd > order.d.ts',
  async run([path, ...more], flags) {
    if (more.length > 0) throw new UsageError('types takes one XSD, and follows its includes and imports');
    const schema = await loadSchema(path, flags, flags.encoding);
    if (schema.kind === 'XSD') await print(schema.mapping.toTypeScript());
    else fail({ file: path }, 'This is a JSON Schema, and types takes an XSD');
  },
};
