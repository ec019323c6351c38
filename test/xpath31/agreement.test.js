// Splitting an expression between two evaluators must not change what it means.
import { DocumentHelper } from 'dom4ts';
import fc from 'fast-check';
import fontoxpath from 'fontoxpath';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';

const pick = fc.constantFrom;
const template = (parts, ...values) => fc.tuple(...values).map((chosen) => String.raw(parts, ...chosen));

const XML = [
  '<r i="0" k="3">',
  '<a i="1" k="1">2<b i="2">1</b><a i="3" k="2"><b i="4" k="10">x</b><c i="5"/></a></a>',
  '<b i="6" k="2">2</b>',
  '<a i="7"><c i="8" k="1">1</c>y<b i="9" k="1">3</b></a>',
  '</r>',
].join('');
const AXES = [
  'child',
  'descendant',
  'descendant-or-self',
  'ancestor',
  'parent',
  'following-sibling',
  'preceding-sibling',
];

const depth = { maxDepth: 3, depthIdentifier: 'expression' };
/** The same value, by a way that only fontoxpath can take. */
const detour = (value) => template`array:flatten([${value}])`;

const { any } = fc.letrec((tie) => ({
  step: fc.oneof(
    depth,
    pick('a', 'b', '*', '..', '@k', 'text()', 'element(b)', '(a | c)'),
    template`${pick(...AXES)}::${pick('a', 'b', '*')}[${tie('predicate')}]`,
    template`*[${tie('predicate')}][${tie('predicate')}]`,
  ),
  predicate: fc.oneof(
    depth,
    pick(
      '1',
      '2',
      'last()',
      'position() > 1',
      '@k',
      '@k = "1"',
      '@k = $s',
      '$n',
      '[2](1)',
      '[position()](1) lt last()',
    ),
    tie('boolean'),
    tie('number'),
  ),
  nodes: fc
    .oneof(
      depth,
      pick('.', '$e', '//b', '//*', '*', '@k', '//@k'),
      template`«${pick('', '//', './/', '$e/', '/r/')}${tie('step')}»`,
      template`«${tie('nodes')}/${tie('step')}»`,
      template`(${tie('nodes')})[${tie('predicate')}]`,
      template`(${tie('nodes')}) ${pick('|', 'except', 'intersect', ',', '!')} (${tie('nodes')})`,
      template`${pick('reverse', 'head', 'tail')}((${tie('nodes')}))`,
      template`${pick('for $e in', 'let $e :=')} (${tie('nodes')}) return (${tie('nodes')})`,
      template`if (${tie('boolean')}) then (${tie('nodes')}) else (${tie('nodes')})`,
      detour(template`(${tie('nodes')})`),
    )
    .map((text) => `(${text})`),
  number: fc.oneof(
    depth,
    pick('1', '2', '1.5', '2e0', '$n', 'position()', 'number(@k)'),
    template`count(${tie('nodes')})`,
    template`${pick('sum', 'max', 'avg')}(${tie('nodes')}/@k)`,
    template`(${tie('number')} ${pick('+', '-', '*', 'idiv', 'mod')} ${pick('2', '0.5', '@i')})`,
    template`string-length(${tie('string')})`,
    detour(tie('number')),
  ),
  string: fc.oneof(
    depth,
    pick('"1"', '"x"', '$s', 'name()', 'string()'),
    template`string-join(${tie('nodes')}, "-")`,
    template`string-join(distinct-values(${tie('nodes')}))`,
    template`(${tie('string')} || ${tie('nodes')}[1])`,
    template`substring(${tie('string')}, 2)`,
    detour(tie('string')),
  ),
  boolean: fc.oneof(
    depth,
    pick('true()', 'exists(b)', 'empty(@k)', '. instance of element(a)', 'matches(., "1")'),
    template`(${tie('nodes')} ${pick('=', '!=', '<')} ${fc.oneof(tie('nodes'), tie('string'))})`,
    template`(${tie('nodes')}/@k ${pick('=', '>=')} ${tie('number')})`,
    template`(${tie('number')} ${pick('eq', 'lt', '!=')} ${tie('number')})`,
    template`(${tie('nodes')}[1] ${pick('is', '<<', 'eq', 'gt')} ${tie('nodes')}[1])`,
    template`(${tie('boolean')} ${pick('and', 'or')} ${tie('boolean')})`,
    template`(${pick('some', 'every')} $e in ${tie('nodes')} satisfies ${tie('boolean')})`,
    template`not(${tie('nodes')})`,
  ),
  any: fc.oneof(
    tie('nodes'),
    tie('nodes'),
    template`«${tie('nodes')}/.»${pick('/', ' ! ')}${fc.oneof(tie('string'), tie('number'), tie('boolean'))}`,
  ),
}));

// fontoxpath alone leaves some paths unsorted, so it is made to sort what stands in « ».
const forThem = (text) => text.replaceAll('«', '(array:flatten([').replaceAll('»', ']) | ())');
const forUs = (text) => text.replaceAll('«', '(').replaceAll('»', ')');

// Both sides turn each item into the same text, in XPath.
const shown = (text) => `let $e := /r/a[1] return array { /r ! (${text}) ! (
  if (. instance of node()) then concat(name(), @i, '/', ../@i, ':', .)
  else if (. instance of xs:numeric) then (if (. ne .) then 'NaN' else . + 0) else .) }`;

test('results equal those of plain fontoxpath', () => {
  const [ours, theirs] = [DocumentHelper.parseText(XML), parseXmlDocument(XML)];
  const plain = (text) => {
    try {
      return fontoxpath.evaluateXPathToArray(
        `let $n := 2 return ${text}`,
        theirs,
        null,
        { s: '2' },
        { disableCache: true },
      );
    } catch {
      return fc.pre(false);
    }
  };
  fc.assert(
    fc.property(any, (xpath) => {
      const expected = plain(shown(forThem(xpath)));
      expect(ours.selectObject(shown(forUs(xpath)), { variables: { n: 2, s: '2' } })).toEqual(expected);
    }),
  );
}, 60_000);
