// npm run bench:stream -- [MEGABYTES]: streams a generated file under a small heap, keeping some strings from it,
// and then rewrites it.
import assert from 'node:assert/strict';
import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { SAXReader } from 'dom4ts';
import { SaxesParser } from 'saxes';
import { generatePieces } from './documents.js';

// At least one from each chunk of input, so that a string that held on to its chunk would keep them all.
const KEEP_EVERY = 100;

const megabytes = Number(process.argv[2] ?? 1000);
const folder = mkdtempSync(join(tmpdir(), 'dom4ts-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const file = join(folder, 'orders.xml');
await pipeline(generatePieces('records', megabytes * 1e6), createWriteStream(file));

let start = performance.now();
const parser = new SaxesParser();
parser.on('text', () => {});
for await (const chunk of createReadStream(file, 'utf8')) parser.write(chunk);
const floor = performance.now() - start;

start = performance.now();
const kept = [];
let records = 0;
let peak = 0;
for await (const order of new SAXReader().streamElements(createReadStream(file), '/orders/order')) {
  if (records++ % KEEP_EVERY === 0) kept.push(order.valueOf('items/item'));
  if (records % 10_000 === 0) peak = Math.max(peak, process.memoryUsage().heapUsed);
}
const elapsed = performance.now() - start;
globalThis.gc();
const inMB = (bytes) => `${(bytes / 1e6).toFixed(0)} MB`;
console.log(
  `${records} records from ${megabytes} MB in ${(elapsed / 1000).toFixed(1)} s, ${(elapsed / floor).toFixed(1)}x bare saxes.`,
);
console.log(
  `Heap: ${inMB(peak)} at its sampled peak; ${inMB(process.memoryUsage().heapUsed)} at the end, with ${kept.length} strings kept.`,
);

start = performance.now();
const rewritten = join(folder, 'rewritten.xml');
kept.length = records = peak = 0;
function check(order) {
  order.addAttribute('checked', 'yes');
  if (++records % 10_000 === 0) peak = Math.max(peak, process.memoryUsage().heapUsed);
}
await pipeline(
  new SAXReader().rewriteElements(createReadStream(file), '/orders/order', check),
  createWriteStream(rewritten),
);
const rewriting = performance.now() - start;
assert.equal(statSync(rewritten).size, statSync(file).size + records * ' checked="yes"'.length);
console.log(
  `Rewrote each record in ${(rewriting / 1000).toFixed(1)} s, ${(rewriting / floor).toFixed(1)}x bare saxes, with a heap of ${inMB(peak)} at its sampled peak.`,
);
