import type { Command } from '../command.js';
import { Column } from '../csv/column.js';
import { rowWriter } from '../csv/csv-text.js';
import { addAncestors, addContent, type Cells } from '../csv/flatten.js';
import { WHOLE_DOCUMENT, projectionOf, type Projection } from '../csv/projection.js';
import { Records } from '../csv/records.js';
import { FixedTable, GrowingTable, type Table } from '../csv/tables.js';
import type { Flags } from '../flags.js';
import { checkRecordPath, type Input } from '../input/input.js';
import { NoMatch, UsageError } from '../output/failures.js';
import { warn } from '../output/terminal.js';
import { syntaxTreeOf } from '../syntax-tree.js';

export const csv: Command = {
  summary: 'Flatten the elements on a path into the rows of a table',
  operands: [],
  flags: [
    'each',
    'column',
    'ancestors',
    'join',
    'delimiter',
    'bom',
    'raw',
    'with-filename',
    'in-memory',
    'ns',
    'default-ns',
    'lenient',
  ],
  example: "dom4ts csv --each //line --column 'order=../@id' --column sku=@sku orders.xml",
  async prepare(_operands, flags) {
    if (flags.each === undefined)
      throw new UsageError('csv needs --each and the path of the rows, as in --each //order');
    checkRecordPath(flags.each);
    const columns = (flags.column ?? []).map((argument) => new Column(argument, flags));
    const projection = flags['in-memory']
      ? WHOLE_DOCUMENT
      : projectionOf(await Promise.all(columns.map(({ query }) => syntaxTreeOf(query.text))));
    const layout = {
      headings: [...(flags['with-filename'] ? ['file'] : []), ...columns.map(({ heading }) => heading)],
      byteOrderMark: flags.bom ? '\ufeff' : '',
      line: rowWriter(flags),
    };
    const table = columns.length === 0 || flags.ancestors ? new GrowingTable(layout) : new FixedTable(layout);
    return {
      task: (input) => addRows(input, table, columns, projection, flags),
      async finish(): Promise<void> {
        await table.finish();
        if (process.exitCode) return;
        for (const { heading, prefixHint } of columns.filter((column) => !column.hasMatched)) {
          warn(
            { file: 'dom4ts' },
            `The column ${heading} finds nothing in any record${prefixHint ? `. ${prefixHint}` : ''}`,
          );
        }
      },
    };
  },
};

async function addRows(
  input: Input,
  table: Table,
  columns: readonly Column[],
  projection: Projection,
  flags: Flags,
): Promise<void> {
  const records: Records = new Records(projection, (record, focus) => {
    const found: Cells = new Map();
    if (flags.ancestors) addAncestors(found, record);
    if (columns.length === 0) addContent(found, record, (element) => records.has(element), flags.join);
    const given = columns.map((column) => column.cellOf(record, focus));
    table.add(flags['with-filename'] ? [input.name, ...given] : given, found);
  });
  // The next chunk is read only when the rows of the last have been taken.
  async function* paced(): AsyncGenerator<Uint8Array> {
    for await (const chunk of input.chunks()) {
      yield chunk;
      await table.flush();
    }
  }
  try {
    const reader = input.reader({ errorHandler: input.warnings({ ofEntities: true }) });
    await records.listenTo(reader, flags.each!).readStream(paced(), { systemId: input.systemId });
  } finally {
    records.finish();
    await table.flush();
  }
  if (records.count === 0) throw new NoMatch(`No element is on the path ${flags.each}`);
}
