import { IllegalArgumentException } from '../../errors.js';
import { isDocument, isElement } from '../../model/guards.js';
import { parameterName, type TransformOptions } from '../options.js';
import type { Engine } from './engine.js';
import type { Host } from './host.js';

/** An XPath map of the parameters, and the variables in it. Names and values never become part of the expression. */
export function parameterMap(
  parameters: TransformOptions['parameters'] = {},
  host: Host,
): { expression: string; variables: Record<string, unknown> } {
  const variables: Record<string, unknown> = {};
  let count = 0;
  const variable = (value: unknown): string => {
    variables[`v${++count}`] = value;
    return `$v${count}`;
  };
  const entries = Object.entries(parameters).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const [uri, local] = parameterName(name);
    const items = (value === null ? [] : [value].flat()).map((item) => variable(engineValue(name, item, host)));
    const isWhole = (item: unknown): boolean => Number.isSafeInteger(item);
    // A JavaScript number arrives as a double, which a parameter declared `as="xs:integer"` would refuse.
    const cast = [value].flat().every(isWhole) ? ' ! xs:integer(.)' : '';
    return `QName(${variable(uri)}, ${variable(local)}): (${items.join(', ')})${cast}`;
  });
  return { expression: `map { ${entries.join(', ')} }`, variables };
}

/** The parameters as `SaxonJS.transform` takes them. */
export function parameterRecord(
  parameters: TransformOptions['parameters'] = {},
  host: Host,
  engine: Engine,
): Record<string, unknown> {
  const toInteger = (n: unknown): unknown =>
    engine.XPath.evaluate('xs:integer($n)', null, { params: { n }, resultForm: 'xdm' });
  const entries = Object.entries(parameters).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const [uri, local] = parameterName(name);
    const items = (value === null ? [] : [value].flat()).map((item) => engineValue(name, item, host));
    return [[`Q{${uri}}${local}`, items.every(Number.isSafeInteger) ? items.flatMap(toInteger) : items]];
  });
  return Object.fromEntries(entries);
}

function engineValue(name: string, value: unknown, host: Host): unknown {
  if (isElement(value)) return host.copy(value).documentElement;
  if (isDocument(value) && value.getRootElement() !== null) return host.copy(value);
  if (['string', 'number', 'boolean'].includes(typeof value)) return value;
  throw illegal(name, 'must be a string, a number, a boolean, a document, an element, an array of those, or null');
}

function illegal(name: string, reason: string): IllegalArgumentException {
  return new IllegalArgumentException('ILLEGAL_ARGUMENT', `The parameter ${JSON.stringify(name)} ${reason}`);
}
