// Seeded documents of four shapes, so that every run measures the same bytes.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const WORDS =
  'amber birch cedar delta ember fjord grove harbor island juniper kestrel lagoon meadow naïve orchard'.split(' ');

function randomSource() {
  let state = 1;
  const below = (n) => (state = (state * 48271) % 2147483647) % n;
  const words = (n) => Array.from({ length: n }, () => WORDS[below(WORDS.length)]).join(' ');
  return { below, words };
}

const SHAPES = {
  records: {
    root: 'orders',
    record: (i, { below, words }) => `
  <order id="o${i}" status="${words(1)}">
    <customer>${words(2)}</customer>
    <total>${below(9999)}.${below(99)}</total>
    <items>${`\n      <item sku="${below(5000)}">${words(3)}</item>`.repeat(1 + below(3))}
    </items>
  </order>`,
  },
  attributes: {
    root: 'map',
    record: (i, { below, words }) => `
  <node id="${i}" lat="${below(90)}.${below(1e6)}" lon="${below(180)}.${below(1e6)}" user="${words(1)}" version="${below(9)}" visible="true">
    <tag k="${words(1)}" v="${words(2)}"/>
  </node>`,
  },
  mixed: {
    root: 'book',
    record: (i, { below, words }) => `
  <section n="${i}">
    <title>${words(4)}</title>
    <p>${words(5 + below(20))} <em>${words(2)}</em> &amp; ${words(below(20))} <a href="#${below(999)}">${words(1)}</a>.</p>
  </section>`,
  },
  namespaced: {
    root: 'feed xmlns="urn:feed" xmlns:m="urn:meta"',
    record: (i, { below, words }) => `
  <entry m:rank="${below(50)}" key="e${i}">
    <title xml:lang="en">${words(4)}</title>
    <m:properties xmlns:d="urn:data"><d:size m:type="int">${below(1e5)}</d:size></m:properties>
  </entry>`,
  },
};

export const SHAPE_NAMES = Object.keys(SHAPES);

/** The text of a document of at least `length` characters, in pieces. */
export function* generatePieces(shape, length) {
  const { root, record } = SHAPES[shape];
  const random = randomSource();
  let piece = `<?xml version="1.0" encoding="UTF-8"?>\n<${root}>`;
  for (let i = 0, done = 0; done + piece.length < length; i++) {
    piece += record(i, random);
    if (piece.length < 65536) continue;
    done += piece.length;
    yield piece;
    piece = '';
  }
  yield `${piece}\n</${root.split(' ')[0]}>\n`;
}

export function generate(shape, length) {
  return Buffer.concat(Array.from(generatePieces(shape, length), (piece) => Buffer.from(piece)));
}

/** A name and the bytes for each file, or with none, for each generated shape. */
export function inputsOf(files, length) {
  if (files.length > 0) return files.map((file) => [basename(file), readFileSync(file)]);
  return SHAPE_NAMES.map((shape) => [shape, Buffer.from([...generatePieces(shape, length)].join(''))]);
}
