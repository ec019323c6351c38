import { quote } from '../../../errors.js';
import type { Element } from '../../../model/nodes.js';
import { normalizeSpace } from '../../../xml/characters.js';
import { SpecError } from '../../error.js';
import { FN } from '../../syntax/ast.js';
import { inTypeScript, type FunctionTable } from '../implementation.js';
import { newRoot } from '../xml.js';
import { translate } from './translate.js';

const MAX_CACHED = 200;
// JavaScript's notation ends here.
const MAX_REPLACED_GROUP = 99;

class Regex {
  readonly once: RegExp;
  readonly parents: readonly number[];
  private global: RegExp | undefined;
  private replacing = ['', ''];

  constructor(
    readonly pattern: string,
    readonly flags: string,
  ) {
    const translation = translate(pattern, flags);
    this.once = new RegExp(translation.source, translation.flags);
    this.parents = translation.parents;
  }

  /** For finding every match, which only a pattern that cannot match nothing may do. */
  get everywhere(): RegExp {
    if (this.global === undefined && this.once.test('')) {
      throw new SpecError('FORX0003', `The regular expression ${quote(this.pattern)} matches the empty string`);
    }
    return (this.global ??= new RegExp(this.once, `${this.once.flags}g`));
  }

  replacement(written: string): string {
    if (this.replacing[0] !== written) this.replacing = [written, replacementFor(written, this)];
    return this.replacing[1];
  }
}

const cache = new Map<string, Regex>();
let latest: Regex | undefined;

function regexOf(pattern: string, flags = ''): Regex {
  if (latest?.pattern === pattern && latest.flags === flags) return latest;
  const key = `${flags.length} ${flags}${pattern}`;
  if (cache.size >= MAX_CACHED && !cache.has(key)) cache.clear();
  cache.set(key, (latest = cache.get(key) ?? new Regex(pattern, flags)));
  return latest;
}

/** The same replacement in JavaScript's notation. */
function replacementFor(written: string, { parents, flags }: Regex): string {
  if (flags.includes('q')) return written.replaceAll('$', '$$$$');
  return written.replace(/\\([\\$])|\$(\d+)|[\\$]/g, (_all, escaped?: string, digits?: string) => {
    if (escaped !== undefined) return escaped === '$' ? '$$' : escaped;
    if (digits === undefined)
      throw new SpecError('FORX0004', `In the replacement ${quote(written)}, write \\$ for $ and \\\\ for \\`);
    let length = digits.length;
    while (Number(digits.slice(0, length)) > Math.max(parents.length - 1, 9)) length--;
    const group = Number(digits.slice(0, length));
    if (group > MAX_REPLACED_GROUP)
      throw new SpecError('FORX0004', `A replacement can name groups up to $${MAX_REPLACED_GROUP}`);
    const reference = group === 0 ? '$&' : group < parents.length ? `$${String(group).padStart(2, '0')}` : '';
    return reference + digits.slice(length);
  });
}

function tokenize(text: string, regex: Regex): string[] {
  const { everywhere, parents } = regex;
  // split() also gives what each group captured.
  return text === '' ? [] : text.split(everywhere).filter((_, i) => i % parents.length === 0);
}

function analyze(text: string, regex: Regex, result: Element): Element {
  let end = 0;
  for (const match of text.matchAll(new RegExp(regex.everywhere, `${regex.everywhere.flags}d`))) {
    if (match.index > end) result.addElement('non-match', FN).addText(text.slice(end, match.index));
    addGroups(result.addElement('match', FN), 0, match, regex.parents);
    end = match.index + match[0].length;
  }
  if (end < text.length) result.addElement('non-match', FN).addText(text.slice(end));
  return result;
}

function addGroups(element: Element, group: number, match: RegExpExecArray, parents: readonly number[]): void {
  const spans = match.indices!;
  const [start, end] = spans[group]!;
  let at = start;
  const addTextUpTo = (position: number): unknown => position > at && element.addText(match.input.slice(at, position));
  const inner = parents.flatMap((parent, each) => (each > 0 && parent === group && spans[each] ? each : []));
  for (const each of inner.sort((a, b) => spans[a]![0] - spans[b]![0])) {
    addTextUpTo(spans[each]![0]);
    addGroups(element.addElement('group', FN).addAttribute('nr', each), each, match, parents);
    at = spans[each]![1];
  }
  addTextUpTo(end);
}

export const REGEX_FUNCTIONS: FunctionTable = {
  matches: inTypeScript('string?, string, string= -> boolean', (text: string = '', pattern: string, flags?: string) =>
    regexOf(pattern, flags).once.test(text),
  ),
  replace: inTypeScript(
    'string?, string, string, string= -> string',
    (text: string = '', pattern: string, replacement: string, flags?: string) => {
      const regex = regexOf(pattern, flags);
      return text.replace(regex.everywhere, regex.replacement(replacement));
    },
  ),
  tokenize: inTypeScript(
    'string?, string=, string= -> string*',
    (text: string = '', pattern?: string, flags?: string) =>
      pattern === undefined ? tokenize(normalizeSpace(text), regexOf(' ')) : tokenize(text, regexOf(pattern, flags)),
  ),
  'analyze-string': inTypeScript(
    'string?, string, string= -> node',
    function (text: string = '', pattern: string, flags?: string) {
      return analyze(text, regexOf(pattern, flags), newRoot('analyze-string-result', FN, this).detach());
    },
  ),
};
