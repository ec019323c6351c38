// node bench/reading.js [--scale] [FILE...]: reads with each ordinary setting and from a stream, beside libxml2-wasm.
// Each figure is the peer's processor time over ours, from bytes to the result, so above 1 we lead.
import { strictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { parseArgs } from 'node:util';
import { SAXReader } from 'dom4ts';
import { ParseOption, XmlDocument } from 'libxml2-wasm';
import { generate } from './documents.js';
import { cpuTime, median } from './timing.js';

const WARM_UP_ROUNDS = 6;
const ROUNDS = 9;
const CHUNK_SIZE = 1 << 16;
const PEER_OPTIONS = ParseOption.XML_PARSE_DTDATTR | ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_BIG_LINES;
const QUERY = 'count(/*/*[last()]/*)';
const LAST = '/*/*[last()]/*[last()]';

function streamOf(bytes) {
  const starts = Array.from({ length: Math.ceil(bytes.length / CHUNK_SIZE) }, (_, i) => i * CHUNK_SIZE);
  return Readable.from(starts.map((start) => bytes.subarray(start, start + CHUNK_SIZE)));
}

function withPeer(bytes, use, option = 0) {
  const document = XmlDocument.fromBuffer(bytes, { option: PEER_OPTIONS | option });
  try {
    return use(document);
  } finally {
    document.dispose();
  }
}

const ourQuery = (settings) => (bytes) => new SAXReader(settings).read(bytes).numberValueOf(QUERY);
const peerQuery = (option) => (bytes) => withPeer(bytes, (document) => document.eval(QUERY), option);

/** Ours and the peer's. libxml2 can neither drop comments nor keep spelling, so there it only reads. */
const JOBS = {
  plain: [ourQuery({}), peerQuery()],
  stripWhitespaceText: [ourQuery({ stripWhitespaceText: true }), peerQuery(ParseOption.XML_PARSE_NOBLANKS)],
  ignoreComments: [ourQuery({ ignoreComments: true }), peerQuery()],
  preserveFormatting: [ourQuery({ preserveFormatting: true }), peerQuery()],
  trackLocations: [
    (bytes) => new SAXReader({ trackLocations: true }).read(bytes).selectElement(LAST).getLocation().line > 0,
    (bytes) => withPeer(bytes, (document) => document.get(LAST).line > 0),
  ],
  readStream: [
    async (bytes) => (await new SAXReader().readStream(streamOf(bytes))).numberValueOf(QUERY),
    async (bytes) => peerQuery()(Buffer.concat(await streamOf(bytes).toArray())),
  ],
};

/** The median time of each of two jobs, which take turns. */
async function race(jobs, bytes) {
  const times = [[], []];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const results = [];
    for (const [i, job] of jobs.entries()) {
      const start = cpuTime();
      results.push(await job(bytes));
      if (round >= 0) times[i].push(cpuTime() - start);
    }
    strictEqual(...results);
  }
  return times.map(median);
}

/** Time and memory for each node should be the same at ten times the size. */
function locateEveryNode(megabytes) {
  const bytes = generate('records', megabytes * 1e6);
  globalThis.gc?.();
  const [start, heap] = [cpuTime(), process.memoryUsage().heapUsed];
  const nodes = new SAXReader({ trackLocations: true }).read(bytes).selectNodes('//node()');
  for (const node of nodes) node.getLocation();
  const time = cpuTime() - start;
  globalThis.gc?.();
  const perNode = (total) => Math.round(total / nodes.length);
  return {
    nodes: nodes.length,
    'ns a node': perNode(time * 1e6),
    'bytes a node': perNode(process.memoryUsage().heapUsed - heap),
  };
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { scale: { type: 'boolean' } } });
if (values.scale) {
  console.table([4.5, 45].map(locateEveryNode));
} else {
  const inputs = positionals.map((file) => [basename(file), readFileSync(file)]);
  for (const [name, bytes] of inputs.length > 0 ? inputs : [['orders', generate('records', 6e6)]]) {
    const rows = {};
    for (const [job, pair] of Object.entries(JOBS)) {
      const [ours, peer] = await race(pair, bytes);
      rows[job] = {
        'dom4ts, ms': +ours.toFixed(1),
        'libxml2-wasm, ms': +peer.toFixed(1),
        ratio: +(peer / ours).toFixed(2),
      };
    }
    console.log(`${name}, ${(bytes.length / 1e6).toFixed(1)} MB`);
    console.table(rows);
  }
}
