import type { Element } from '../../index.js';
import { NodeError } from '../output/failures.js';
import type { Flags } from '../flags.js';
import { Query, isNothing, textOf } from '../query.js';

// The heading ends at the first "=" outside brackets. With none, the XPath is its own heading, less a leading "@".
const HEADING = /^(?:[^=[(]|\[[^=\]]*\]|\([^=)]*\))*(?==)/;
// Looking for an overlooked namespace costs more than a row does.
const DOUBTED_RECORDS = 100;

/** One `--column NAME=XPATH`. */
export class Column {
  readonly heading: string;
  readonly query: Query;
  hasMatched = false;
  private doubts = 0;

  constructor(
    argument: string,
    private readonly flags: Flags,
  ) {
    const heading = HEADING.exec(argument)?.[0];
    this.heading = heading ?? argument.replace(/^@/, '');
    this.query = new Query(heading === undefined ? argument : argument.slice(heading.length + 1), flags);
  }

  cellOf(record: Element): string {
    const results = this.query.evaluate(record);
    if (!this.hasMatched && isNothing(results) && this.doubts++ % DOUBTED_RECORDS === 0) {
      const doubt = this.query.doubt(record, results);
      if (doubt !== null) throw new NodeError(`The column ${this.heading} finds nothing. ${doubt}`, record);
    }
    this.hasMatched ||= results.length > 0;
    return results.map(textOf).join(this.flags.join ?? '|');
  }
}
