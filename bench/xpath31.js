// npm run bench:xpath31 -- [--box SECONDS] [MEGABYTES]: XPath 3.1 queries, each beside its nearest 1.0 query and beside
// slimdom with fontoxpath.
import { deepStrictEqual } from 'node:assert';
import { parseArgs } from 'node:util';
import { SAXReader } from 'dom4ts';
import fontoxpath from 'fontoxpath';
import { parseXmlDocument } from 'slimdom';
import { generate } from './documents.js';

const QUERIES = [
  ['count(//item[matches(., "^amber")])', 'count(//item[starts-with(., "amber")])'],
  ['count(distinct-values(//item/@sku))', 'sum(//item/@sku)'],
  ['string-join(//item[@sku < 50], ",")', 'count(//item[@sku < 50])'],
  ['for $o in //order[@id = "o7"] return $o/customer || "!"', 'concat(//order[@id = "o7"][last()]/customer, "!")'],
  ['max(//total)', 'sum(//total)'],
  ['count(//order[some $i in items/item satisfies $i/@sku < 99])', 'count(//order[items/item/@sku < 99])'],
  ['count(//item/tokenize(., " "))', 'count(//item[contains(normalize-space(), " ")])'],
  ['sort(//order, (), function($o) { number($o/total) })[1]/@id', 'sum(//order/total)'],
  // Maps are fontoxpath's, so this one crosses between the engines for each order.
  ['count(//order/map { "id": string(@id) })', 'count(//order[string(@id)])'],
];
const MIN_TIME = 500;
const MIN_RUNS = 5;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { box: { type: 'string', default: '5' } } });
const bytes = generate('records', Number(positionals[0] ?? 1) * 1e6);
const ours = new SAXReader().read(bytes);
const theirs = parseXmlDocument(bytes.toString());

/** The result, and the median time in milliseconds. A query that fills its time box runs no further. */
function measure(query) {
  const times = [];
  let result;
  for (let total = 0; (total < MIN_TIME || times.length < MIN_RUNS) && total < values.box * 1000; total += times.at(-1)) {
    const start = performance.now();
    result = query();
    times.push(performance.now() - start);
  }
  return { result, time: times.sort((a, b) => a - b)[times.length >> 1] };
}

function measurePeer(xpath) {
  try {
    return measure(() => fontoxpath.evaluateXPathToString(`(${xpath})[1]`, theirs));
  } catch (error) {
    if (error.message.includes('XPST0017')) return null;
    throw error;
  }
}

console.log('| Query | dom4ts, ms | Times the 1.0 query | slimdom and fontoxpath, times dom4ts |');
console.log('| --- | --: | --: | --: |');
for (const [xpath, nearest] of QUERIES) {
  const own = measure(() => ours.valueOf(xpath));
  const floor = measure(() => ours.valueOf(nearest));
  const peer = measurePeer(xpath);
  if (peer !== null) deepStrictEqual(own.result, peer.result, xpath);
  const cells = [own.time.toFixed(2), (own.time / floor.time).toFixed(1), peer ? (peer.time / own.time).toFixed(0) : 'lacks it'];
  console.log(`| \`${xpath.replaceAll('|', '\\|')}\` | ${cells.join(' | ')} |`);
}
