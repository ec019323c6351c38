// Replaces in the text below a branch as in one string, wherever its nodes divide it. For "{{name}}" and "Ada":
//
//   <t>Dear {{na</t><t>me}}, hello</t>   becomes   <t>Dear Ada</t><t>, hello</t>
import { illegalArgument } from '../../arguments.js';
import { hasKnownText, nextBelow, rootElementOf } from '../../model/navigation.js';
import type { TextValue } from '../../model/nodes.js';
import type { StoredBranch, StoredCDATA, StoredEntity, StoredText } from '../../model/stored.js';
import { isSpace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { factoryOf } from '../factory-of.js';
import { appendChild, insertChild, unlinkChild } from '../links.js';
import { checkText, toText } from './text-rules.js';

type TextNode = StoredText | StoredCDATA | StoredEntity;
type TextReplacer = (match: string, ...groups: string[]) => TextValue;

interface Match {
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
}

const WORD_NAMESPACES = [
  'http://schemas.openxmlformats.org/wordprocessingml/2006/main',
  'http://purl.oclc.org/ooxml/wordprocessingml/main',
];

/** Returns the number of matches. Nothing is changed unless all the new text is legal. */
export function replaceText(
  branch: StoredBranch,
  pattern: string | RegExp,
  replacement: TextValue | TextReplacer,
): number {
  if (typeof pattern !== 'string' && Object.prototype.toString.call(pattern) !== '[object RegExp]')
    throw illegalArgument('The pattern', 'a string or a regular expression', pattern);
  const replacer =
    typeof replacement === 'function' ? replacement : substituting(checkText(replacement, 'text', branch));
  const nodes: TextNode[] = [];
  for (let node = branch._first; node !== null; node = nextBelow(node, branch)) {
    if (hasKnownText(node) && (node as TextNode)._text !== '') nodes.push(node as TextNode);
  }
  const texts = nodes.map((node) => node._text);
  const matches: Match[] = [];
  let count = 0;
  texts.join('').replace(pattern, (match: string, ...rest: unknown[]) => {
    const start = rest.find((each) => typeof each === 'number')!;
    const text = toText(replacer(match, ...(rest as string[])));
    if (typeof text !== 'string') throw illegalArgument(`The replacement of "${match}"`, 'a string or a number', text);
    if (text !== match) matches.push({ start, end: start + match.length, replacement: text });
    count++;
    return '';
  });
  if (matches.length === 0) return count;
  if (nodes.length === 0) {
    const holder = branch._kind === Kind.Element ? branch : rootElementOf(branch);
    if (holder !== null)
      appendChild(holder, factoryOf(holder)._text(checkText(matches[0].replacement, 'text', holder)));
    return count;
  }
  const values = replaced(texts, matches).map((value, i) =>
    value === texts[i] ? value : checkText(value, 'text', branch),
  );
  nodes.forEach((node, i) => values[i] === texts[i] || setValue(node, values[i]));
  return count;
}

/** Each of `texts` after the matches, whose offsets are in all of them joined. */
function replaced(texts: readonly string[], matches: readonly Match[]): string[] {
  let [offset, done, next] = [0, 0, 0];
  return texts.map((text, i) => {
    const [start, end] = [offset, (offset += text.length)];
    let value = '';
    for (; next < matches.length && (matches[next].start < end || i === texts.length - 1); next++) {
      value += text.slice(done - start, matches[next].start - start) + matches[next].replacement;
      done = matches[next].end;
    }
    value += text.slice(done - start);
    done = Math.max(done, end);
    return value;
  });
}

function setValue(node: TextNode, value: string): void {
  const parent = node._parent;
  if (parent?._kind !== Kind.Element) return;
  if (node._kind === Kind.Entity && value !== '') insertChild(parent, factoryOf(parent)._text(value), node);
  if (node._kind === Kind.Entity || value === '') unlinkChild(node);
  else node._text = value;
  // Word drops the spaces at both ends of a run's text, unless it is told not to.
  const { _local: name, _namespace: namespace } = parent._name;
  const endsInSpace = isSpace(value.charCodeAt(0)) || isSpace(value.charCodeAt(value.length - 1));
  if (endsInSpace && name === 't' && WORD_NAMESPACES.includes(namespace._uri))
    parent.addAttribute('xml:space', 'preserve');
}

/** The `$` patterns of `String.replace`, which it fills in only for a string (ECMAScript's GetSubstitution). */
function substituting(template: string): TextReplacer {
  return (match, ...rest: unknown[]) => {
    const captures = rest.findIndex((each) => typeof each === 'number');
    const [start, whole, groups] = rest.slice(captures) as [number, string, Record<string, string | undefined>?];
    const capture = (digits: string): string | null =>
      Number(digits) >= 1 && Number(digits) <= captures
        ? ((rest[Number(digits) - 1] as string | undefined) ?? '')
        : null;
    const pattern = groups === undefined ? /\$([$&`']|\d\d?)/g : /\$([$&`']|\d\d?|<[^>]*>)/g;
    return template.replace(pattern, (written, key: string) => {
      if (key === '$') return '$';
      if (key === '&') return match;
      if (key === '`') return whole.slice(0, start);
      if (key === "'") return whole.slice(start + match.length);
      if (key.startsWith('<')) return groups![key.slice(1, -1)] ?? '';
      return capture(key) ?? capture(key[0])?.concat(key.slice(1)) ?? written;
    });
  };
}
