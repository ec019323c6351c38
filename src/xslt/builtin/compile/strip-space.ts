// xsl:strip-space and xsl:preserve-space (XSLT 1.0 §3.4).
import type { QName } from '../../../xml/qname.js';
import { expandedName, tokensOf, uriOfPrefix } from '../names.js';
import type { StripsSpace } from '../tree/convert.js';
import type { StyleElement } from './element.js';
import type { Declaration } from './modules.js';

/** `null` if nothing is stripped. A higher import precedence wins, then the more specific test, then the later one. */
export function compileStripping(declarations: readonly Declaration[]): StripsSpace | null {
  const rules = new Map<string, { readonly level: number; readonly strips: boolean }>();
  for (const { element, precedence } of declarations) {
    if (element.xsl !== 'strip-space' && element.xsl !== 'preserve-space') continue;
    element.children([]);
    for (const test of tokensOf(element.required('elements'))) {
      rules.set(keyOf(test, element), { level: precedence.level, strips: element.xsl === 'strip-space' });
    }
  }
  if (![...rules.values()].some(({ strips }) => strips)) return null;
  const answers = new WeakMap<QName, boolean>();
  return (name) => {
    let strips = answers.get(name);
    if (strips === undefined) {
      const uri = name._namespace._uri;
      const fitting = [expandedName(uri, name._local), `Q{${uri}}*`, '*'].flatMap((key) => rules.get(key) ?? []);
      answers.set(name, (strips = fitting.sort((a, b) => b.level - a.level)[0]?.strips ?? false));
    }
    return strips;
  };
}

function keyOf(test: string, element: StyleElement): string {
  if (test === '*') return test;
  if (!test.endsWith(':*')) return element.expand(test);
  return `Q{${element.checking(() => uriOfPrefix(test.slice(0, -2), element.scope))}}*`;
}
