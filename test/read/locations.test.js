import { DocumentFactory, SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
import { read, root } from '../support/helpers.js';

test('every node knows its place', () => {
  const xml =
    '<!DOCTYPE r SYSTEM "d" [<!ENTITY m "<m/>">]>\r\n' +
    '<r a="1"\r\n' +
    " b = '2'>😀&amp;<e/><!--c--><![CDATA[d]]>t&u;<?p?>&m;end</r>";
  const document = read(xml, { trackLocations: true });
  const places = [document.getDocType(), ...document.selectNodes('/r/@* | /r/node()')].map((node) => {
    const { line, column, start, end } = node.getLocation();
    return `${line}:${column} ${xml.slice(start, end).slice(0, 13)}`;
  });
  expect(places).toEqual([
    '1:1 <!DOCTYPE r S',
    '2:4 a="1"',
    "3:2 b = '2'",
    '3:10 😀&amp;',
    '3:16 <e/>',
    '3:20 <!--c-->',
    '3:28 <![CDATA[d]]>',
    '3:41 t',
    '3:42 &u;',
    '3:45 <?p?>',
    '3:50 &m;',
    '3:53 end',
  ]);
  expect(document.getRootElement().getLocation()).toEqual({
    line: 2,
    column: 1,
    start: xml.indexOf('<r '),
    end: xml.length,
  });
  expect([root(xml).getLocation(), document.getRootElement().addElement('new').getLocation()]).toEqual([null, null]);
});

test('a node keeps its location wherever it goes, and a copy has none', () => {
  const r = root('<r>\n<a k="1">t</a></r>', { trackLocations: true });
  const a = r.element('a').detach();
  const [k, t] = [a.attribute('k').detach(), a.node(0).detach()];
  root('<other/>').add(a);
  expect([a, k, t, a.clone()].map((node) => node.getLocation())).toEqual([
    { line: 2, column: 1, start: 4, end: 18 },
    { line: 2, column: 4, start: 7, end: 12 },
    { line: 2, column: 10, start: 13, end: 14 },
    null,
  ]);
});

test('a streamed record has its location in the whole input', async () => {
  const lines = [];
  const records = new SAXReader({ trackLocations: true }).streamElements(['<r>\n<a/>', '\n\n<a/></r>'], '/r/a');
  for await (const record of records) lines.push(record.getLocation().line);
  expect(lines).toEqual([2, 4]);
});

test.for([
  ['on the tape', {}],
  ['through saxes', { documentFactory: new DocumentFactory() }],
])('the content is between the tags or the quotes, %s', ([, settings]) => {
  const xml = `<!DOCTYPE r [<!ATTLIST r d CDATA "1">]>\n<r k = '😀&amp;' e=""\r\n>é<a></a><b/></r >`;
  const document = read(xml, { ...settings, trackLocations: true });
  const contentOf = (xpath) => {
    const location = document.selectSingleNode(xpath).getContentLocation();
    return location && `${location.line}:${location.column} ${xml.slice(location.start, location.end)}`;
  };
  expect(['/r', '//@k', '//@e', '//a'].map(contentOf)).toEqual(['3:2 é<a></a><b/>', '2:9 😀&amp;', '2:20 ', '3:6 ']);
  expect(['//b', '//@d', '//text()', '/'].map(contentOf)).toEqual([null, null, null, null]);
});

test('an element from an entity has no content in the document', () => {
  const r = root('<!DOCTYPE r [<!ENTITY e "<a k=\'1\'>t</a>">]><r>&e;</r>', { trackLocations: true });
  expect(r.selectNodes('a | a/@k').map((node) => node.getContentLocation())).toEqual([null, null]);
  expect(r.getContentLocation()).toMatchObject({ start: 46, end: 49 });
});
