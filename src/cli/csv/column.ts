import { DocumentHelper, InvalidXPathException, type Element } from '../../index.js';
import type { Flags } from '../flags.js';
import { NodeError } from '../output/failures.js';
import { Query, isEmptyOrFalse, textOf } from '../query.js';
import type { Focus } from './records.js';

// Looking for an overlooked namespace costs more than a row does.
const NAMESPACE_CHECK_INTERVAL = 100;

/** One `--column NAME=XPATH`. With no name, the XPath is its own heading, less a leading "@". */
export class Column {
  readonly heading: string;
  readonly query: Query;
  hasMatched = false;
  prefixHint: string | null = null;
  private emptyCells = 0;

  constructor(
    argument: string,
    private readonly flags: Flags,
  ) {
    const heading = headingOf(argument);
    this.heading = heading ?? argument.replace(/^@/, '');
    this.query = new Query(heading === undefined ? argument : argument.slice(heading.length + 1), flags);
  }

  cellOf(record: Element, focus: Focus): string {
    const options = { _focus: focus };
    const results = this.query.evaluate(record, options);
    if (!this.hasMatched && isEmptyOrFalse(results) && this.emptyCells++ % NAMESPACE_CHECK_INTERVAL === 0) {
      const hint = this.query.defaultNamespaceHint(record, results, options);
      if (hint !== null) throw new NodeError(`The column ${this.heading} finds nothing. ${hint}`, record);
      this.prefixHint ??= this.query.prefixHint(record, results, options);
    }
    this.hasMatched ||= results.length > 0;
    return results.map(textOf).join(this.flags.join ?? '|');
  }
}

/** The text before the first "=", unless that belongs to the XPath, as in `a[@k=1]`, `a>=1` or `a || '='`. */
function headingOf(argument: string): string | undefined {
  const at = argument.indexOf('=');
  if (at < 0) return undefined;
  const heading = argument.slice(0, at);
  const count = (character: string): number => heading.split(character).length - 1;
  if (count('[') > count(']') || count('(') > count(')')) return undefined;
  const isInOperator = ['<', '>', '!', ':'].includes(argument[at - 1]) || argument[at + 1] === '>';
  const mayBeEnclosed = count("'") + count('"') + count('{') > 0;
  return (isInOperator || mayBeEnclosed) && isXPath(argument) ? undefined : heading;
}

function isXPath(text: string): boolean {
  try {
    DocumentHelper.createXPath(text);
    return true;
  } catch (error) {
    if (error instanceof InvalidXPathException) return false;
    throw error;
  }
}
