// npm run bench:xsd -- [SCHEMA.xsd]: times fromXSD's parse against toJSON and its build against fromJSON, and the
// compiling of a large schema. With no file, that is a generated one with about as many elements as DocBook 5's.
import { dirname } from 'node:path';
import { DocumentHelper, SAXReader, folderResolver } from 'dom4ts';
import { fromJSON, fromXSD, toJSON } from 'dom4ts/mapping';
import { generate } from './documents.js';
import { cpuTime, median } from './timing.js';

const BYTES = 2e6;
const ROUNDS = 9;

const schema = (body) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body.replace(/<(\/?)/g, '<$1xs:')}</xs:schema>`;
const typed = (kind, types) =>
  Object.entries(types)
    .map(([name, type]) => `<${kind} name="${name}" type="xs:${type}"/>`)
    .join('');
const complex = (name, content, more = '') =>
  `<element name="${name}"><complexType ${more}>${content}</complexType></element>`;
const many = (content, kind = 'sequence') => `<${kind} minOccurs="0" maxOccurs="unbounded">${content}</${kind}>`;
const labelled = (name, attributes) =>
  complex(
    name,
    `<simpleContent><extension base="xs:string">${typed('attribute', attributes)}</extension></simpleContent>`,
  );

const order = complex(
  'order',
  `<sequence>${typed('element', { customer: 'string', total: 'decimal' })}${complex('items', many(labelled('item', { sku: 'int' })))}</sequence>
  ${typed('attribute', { id: 'ID', status: 'token' })}`,
);
const node = complex(
  'node',
  many(complex('tag', typed('attribute', { k: 'string', v: 'string' }))) +
    typed('attribute', {
      id: 'long',
      lat: 'double',
      lon: 'double',
      user: 'string',
      version: 'int',
      visible: 'boolean',
    }),
);
const paragraph = complex(
  'p',
  many(typed('element', { em: 'string' }) + labelled('a', { href: 'anyURI' }), 'choice'),
  'mixed="true"',
);
const section = complex(
  'section',
  `<sequence>${typed('element', { title: 'string' })}${paragraph}</sequence>${typed('attribute', { n: 'int' })}`,
);
const SCHEMAS = {
  records: complex('orders', many(order)),
  attributes: complex('map', many(node)),
  mixed: complex('book', many(section)),
};

function largeSchema() {
  const names = Array.from({ length: 360 }, (_, i) => `e${i}`);
  const attributes = typed('attribute', Object.fromEntries(names.slice(0, 30).map((name) => [name, 'string'])));
  const content = (i) =>
    many(
      names
        .filter((_, j) => (i + j) % 8 === 0)
        .map((name) => `<element ref="${name}"/>`)
        .join(''),
      'choice',
    );
  const elements = names.map((name, i) => complex(name, `${content(i)}<attributeGroup ref="common"/>`, 'mixed="true"'));
  return schema(`<attributeGroup name="common">${attributes}</attributeGroup>${elements.join('')}`);
}

/** The result, and the milliseconds of processor time that it took. */
function timed(run) {
  const start = cpuTime();
  return [run(), cpuTime() - start];
}

/** The two take turns, so that a busy machine slows both. */
function compare(ours, peer) {
  const rounds = Array.from({ length: ROUNDS }, () => [timed(ours)[1], timed(peer)[1]]);
  const [own, other] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  return `${own.toFixed(0)} ms, ${(own / other).toFixed(2)}x`;
}

// First, since a program compiles once and so does it cold.
const [file] = process.argv.slice(2);
const [large, reading] = timed(() =>
  file ? new SAXReader().readFileSync(file) : DocumentHelper.parseText(largeSchema()),
);
const [compiled, compiling] = timed(() => fromXSD(large, { resolver: file && folderResolver(dirname(file)) }));
const [, printing] = timed(() => compiled.toTypeScript());
console.log(
  `${file ?? 'A generated schema'}, cold: read in ${reading.toFixed(0)} ms, compiled in ${compiling.toFixed(0)} ms, printed as types in ${printing.toFixed(0)} ms.`,
);

const rows = Object.entries(SCHEMAS).map(([shape, body]) => {
  const mapping = fromXSD(DocumentHelper.parseText(schema(body)));
  const document = new SAXReader().read(generate(shape, BYTES));
  const [value, json] = [mapping.parse(document), toJSON(document, { ordered: true })];
  const parse = compare(
    () => mapping.parse(document),
    () => toJSON(document),
  );
  const build = compare(
    () => mapping.build(value),
    () => fromJSON(json),
  );
  return [shape, { 'parse, against toJSON': parse, 'build, against fromJSON': build }];
});
console.table(Object.fromEntries(rows));
