// Names each value of a record by its path, which becomes its column.
import type { Element } from '../../index.js';
import { isWhitespace } from '../../xml/characters.js';

const NO_TEXT = /^(?:[ \t]*\n[ \t\n]*)?$/;

/** Values by the path to them. */
export type Cells = Map<string, string>;

/**
 * Adds the attributes and texts at and below `record`, short of records within it. The second of a name is `name[2]`,
 * unless there is a `separator` to join all of them by.
 */
export function addContent(
  cells: Cells,
  record: Element,
  isRecord: (element: Element) => boolean,
  separator: string | undefined,
): void {
  /** How many elements have been met on each path, and how many places each cell has. */
  const [met, places] = [new Map<string, number>(), new Map<string, number>()];
  // An element that lacks a value leaves its place empty, so that the nth of each of its cells go together.
  const put = (path: string, value: string, place: number): void => {
    cells.set(path, (cells.get(path) ?? '') + (separator ?? '').repeat(place - (places.get(path) ?? 1)) + value);
    places.set(path, place);
  };
  const pending: [Element, string][] = [[record, '']];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [element, path] = next;
    const place = (met.get(path) ?? 0) + 1;
    met.set(path, place);
    const prefix = path && `${path}/`;
    for (const attribute of element.attributes())
      put(`${prefix}@${attribute.getQualifiedName()}`, attribute.getValue(), place);
    const children = element.elements();
    const text = children.length === 0 || !isWhitespace(element.getText()) ? element.getStringValue() : null;
    // An empty leaf still gets its column, unless its attributes speak for it.
    const isBareLeaf = path !== '' && element.attributeCount() === 0;
    if (text !== null && (isBareLeaf || !NO_TEXT.test(text))) put(path || '#text', text, place);
    if (children.length === 0) continue;
    const own = children.filter((child) => !isRecord(child));
    const steps = separator === undefined ? numberedNames(own) : own.map((child) => child.getQualifiedName());
    for (let i = own.length - 1; i >= 0; i--) pending.push([own[i], prefix + steps[i]]);
  }
}

/** Adds the attributes of the record's ancestors, outermost first. */
export function addAncestors(cells: Cells, record: Element): void {
  const ancestors = record.ancestors().toReversed();
  numberedNames(ancestors).forEach((step, i) => {
    for (const attribute of ancestors[i].attributes()) {
      cells.set(`ancestor::${step}/@${attribute.getQualifiedName()}`, attribute.getValue());
    }
  });
}

/** The headings for these paths: short where that is no other column's. A leading `@` would look like a formula. */
export function headingsOf(paths: readonly string[], taken: readonly string[]): string[] {
  const used = new Set([...taken, ...paths]);
  return paths.map((path) => {
    const short = path.replace(/^(?:@|ancestor::)/, '');
    if (short === path ? !taken.includes(path) : !used.has(short)) return short;
    return path.startsWith('ancestor::') ? path : `./${path}`;
  });
}

function numberedNames(elements: readonly Element[]): string[] {
  const counts = new Map<string, number>();
  return elements.map((element) => {
    const name = element.getQualifiedName();
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name}[${count}]`;
  });
}
