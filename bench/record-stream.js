// A sitemap piped into gzip: toRecordStream beside strings that are escaped and joined by hand into 64 KB chunks.
// Usage: node bench/record-stream.js [COUNT]. A ratio is our CPU time over that by hand, so below 1 we lead.
import { equal } from 'node:assert/strict';
import { pipeline } from 'node:stream/promises';
import { createGzip, gunzipSync } from 'node:zlib';
import { DocumentHelper, OutputFormat, toRecordStream, xml } from 'dom4ts';
import { medianTimes } from './timing.js';

const COUNT = Number(process.argv[2] ?? 50_000);
const SITEMAP = 'http://www.sitemaps.org/schemas/sitemap/0.9';
const ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

const pages = Array.from({ length: COUNT }, (_, i) => ({
  url: `https://example.org/products/${((i * 2654435761) >>> 0).toString(36)}${i % 4 ? '' : `?page=${i}&sort=name`}`,
  changed: new Date(1.7e12 + i * 7e6).toISOString().slice(0, 10),
  priority: (i % 10) / 10,
}));

const escaped = (text) => text.replace(/[&<>]/g, (character) => ESCAPES[character]);

async function* byHand() {
  let chunk = `<?xml version="1.0" encoding="UTF-8"?>\n<urlset xmlns="${SITEMAP}">`;
  for (const { url, changed, priority } of pages) {
    chunk += `<url><loc>${escaped(url)}</loc><lastmod>${escaped(changed)}</lastmod><priority>${priority}</priority></url>`;
    if (chunk.length < 65536) continue;
    yield chunk;
    chunk = '';
  }
  yield `${chunk}</urlset>`;
}

const asMarkup = ({ url, changed, priority }) =>
  xml`<url><loc>${url}</loc><lastmod>${changed}</lastmod><priority>${priority}</priority></url>`;

function asNodes({ url, changed, priority }) {
  const element = DocumentHelper.createElement('url', SITEMAP);
  element.addElement('loc').addText(url);
  element.addElement('lastmod').addText(changed);
  element.addElement('priority').addText(priority);
  return element;
}

function* each(make) {
  for (const page of pages) yield make(page);
}

async function* eachAsync(make) {
  for (const page of pages) yield make(page);
}

const sitemap = (records, format) =>
  toRecordStream(DocumentHelper.createDocument().addElement('urlset', SITEMAP), records, format);

const WAYS = {
  'by hand': byHand,
  markup: () => sitemap(each(asMarkup)),
  'markup, from an async source': () => sitemap(eachAsync(asMarkup)),
  nodes: () => sitemap(each(asNodes)),
  'markup, pretty-printed': () => sitemap(each(asMarkup), OutputFormat.createPrettyPrint()),
};

async function gzipped(source) {
  const chunks = [];
  await pipeline(source, createGzip(), async (output) => {
    for await (const chunk of output) chunks.push(chunk);
  });
  return Buffer.concat(chunks);
}

const textOf = async (way) => String(gunzipSync(await gzipped(way())));
for (const name of ['markup', 'nodes']) equal(await textOf(WAYS[name]), await textOf(byHand));

const times = await medianTimes(Object.values(WAYS).map((way) => () => gzipped(way())));
console.table(
  Object.keys(WAYS).map((way, i) => ({ way, ms: times[i].toFixed(0), ratio: (times[i] / times[0]).toFixed(2) })),
);
