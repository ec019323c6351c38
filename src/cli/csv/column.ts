import type { Element } from '../../index.js';
import { NodeError } from '../output/failures.js';
import type { Flags } from '../flags.js';
import { Query, isEmptyOrFalse, textOf } from '../query.js';

// Looking for an overlooked namespace costs more than a row does.
const NAMESPACE_CHECK_INTERVAL = 100;

/** One `--column NAME=XPATH`. With no name, the XPath is its own heading, less a leading "@". */
export class Column {
  readonly heading: string;
  readonly query: Query;
  hasMatched = false;
  private emptyCells = 0;

  constructor(
    argument: string,
    private readonly flags: Flags,
  ) {
    const heading = headingOf(argument);
    this.heading = heading ?? argument.replace(/^@/, '');
    this.query = new Query(heading === undefined ? argument : argument.slice(heading.length + 1), flags);
  }

  cellOf(record: Element): string {
    const results = this.query.evaluate(record);
    if (!this.hasMatched && isEmptyOrFalse(results) && this.emptyCells++ % NAMESPACE_CHECK_INTERVAL === 0) {
      const hint = this.query.namespaceHint(record, results);
      if (hint !== null) throw new NodeError(`The column ${this.heading} finds nothing. ${hint}`, record);
    }
    this.hasMatched ||= results.length > 0;
    return results.map(textOf).join(this.flags.join ?? '|');
  }
}

/** The text before the first "=", unless that belongs to the XPath, as it does in brackets. */
function headingOf(argument: string): string | undefined {
  const at = argument.indexOf('=');
  if (at < 0) return undefined;
  const heading = argument.slice(0, at);
  const count = (character: string): number => heading.split(character).length;
  if (count('[') > count(']') || count('(') > count(')')) return undefined;
  return heading;
}
