import type { FixedCommand } from '../command.js';
import { loadSchema } from '../json/schemas.js';
import { fail, print } from '../output/terminal.js';

export const types: FixedCommand = {
  summary: 'Print TypeScript types for the data that json --schema gives and xml --schema takes',
  operands: ['XSD'],
  flags: ['numbers', 'exact', 'root'],
  example: 'dom4ts types order.xsd > order.d.ts',
  async run(paths, flags) {
    const schema = await loadSchema(paths, flags, { encoding: flags.encoding });
    if (schema.kind === 'XSD') await print(schema.mapping.toTypeScript({ input: true }));
    else fail({ file: paths[0] }, 'This is a JSON Schema, and types takes an XSD');
  },
};
