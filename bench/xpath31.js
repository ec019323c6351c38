// npm run bench:xpath31 -- [--box SECONDS] [MEGABYTES]: XPath 3.1 queries, each beside its nearest 1.0 query and beside
// slimdom with fontoxpath.
import { deepStrictEqual } from 'node:assert';
import { parseArgs } from 'node:util';
import { SAXReader } from 'dom4ts';
import fontoxpath from 'fontoxpath';
import { parseXmlDocument } from 'slimdom';
import { generate } from './documents.js';
import { cpuTime } from './timing.js';

const QUERIES = [
  ['count(//item[matches(., "^amber")])', 'count(//item[starts-with(., "amber")])'],
  ['count(distinct-values(//item/@sku))', 'sum(//item/@sku)'],
  ['string-join(//item[@sku < 50], ",")', 'count(//item[@sku < 50])'],
  ['for $o in //order[@id = "o7"] return $o/customer || "!"', 'concat(//order[@id = "o7"][last()]/customer, "!")'],
  ['max(//total)', 'sum(//total)'],
  ['count(//order[some $i in items/item satisfies $i/@sku < 99])', 'count(//order[items/item/@sku < 99])'],
  ['count(//item/tokenize(., " "))', 'count(//item[contains(normalize-space(), " ")])'],
  ['sort(//order, (), function($o) { number($o/total) })[1]/string(@id)', 'sum(//order/total)'],
  ['//order/map { "id": string(@id), "skus": array { .//@sku/number() } }', 'count(//order[string(@id)]//@sku)'],
  ['count(//order[map { "amber": true() }(string(@status))])', 'count(//order[@status = "amber"])'],
  // Looking into an array is fontoxpath's work, so this one crosses between the engines for each order.
  ['count(//order[@status = ["amber"]?*])', 'count(//order[@status = "amber"])'],
];
const BATCHES = 6;
const BATCH_TIME = 50;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { box: { type: 'string', default: '2' } },
});
const bytes = generate('records', Number(positionals[0] ?? 1) * 1e6);
const ours = new SAXReader().read(bytes);
const theirs = parseXmlDocument(bytes.toString());

/** The result, and the processor time of one run in milliseconds, from the best batch. A slow query has fewer batches. */
function measure(query) {
  const deadline = cpuTime() + values.box * 1000;
  let result;
  let time = Infinity;
  for (let batch = 0; batch < BATCHES && cpuTime() < deadline; batch++) {
    const start = cpuTime();
    let runs = 0;
    for (; cpuTime() - start < BATCH_TIME; runs++) result = query();
    time = Math.min(time, (cpuTime() - start) / runs);
  }
  return { result, time };
}

function measurePeer(xpath) {
  try {
    return measure(() =>
      fontoxpath.evaluateXPath(xpath, theirs, null, null, fontoxpath.evaluateXPath.ALL_RESULTS_TYPE),
    );
  } catch (error) {
    if (error.message.includes('XPST0017')) return null;
    throw error;
  }
}

console.log('| Query | dom4ts, ms | Times the 1.0 query | slimdom and fontoxpath, times dom4ts |');
console.log('| --- | --: | --: | --: |');
for (const [xpath, nearest] of QUERIES) {
  const own = measure(() => ours.selectObject(xpath));
  const floor = measure(() => ours.valueOf(nearest));
  const peer = measurePeer(xpath);
  if (peer !== null) deepStrictEqual([own.result].flat(), peer.result, xpath);
  const cells = [
    own.time.toFixed(2),
    (own.time / floor.time).toFixed(1),
    peer ? (peer.time / own.time).toFixed(1) : 'lacks it',
  ];
  console.log(`| \`${xpath.replaceAll('|', '\\|')}\` | ${cells.join(' | ')} |`);
}
