// Reading and pretty-printing, and reading and canonicalizing, beside libxml2-wasm: from bytes to a string.
// Usage: node bench/output.js [FILE...]. A ratio is the peer's CPU time over ours, so above 1 we lead.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { OutputFormat, SAXReader, canonicalize, reformat } from 'dom4ts';
import { ParseOption, XmlDocument } from 'libxml2-wasm';
import { SHAPE_NAMES, generatePieces } from './documents.js';

const LENGTH = 3_000_000;
const WARM_UPS = 4;
const RUNS = 9;

const read = (bytes) => new SAXReader().read(bytes);

function withPeer(bytes, option, use) {
  const document = XmlDocument.fromBuffer(bytes, { option: option | ParseOption.XML_PARSE_NO_XXE });
  try {
    return use(document);
  } finally {
    document.dispose();
  }
}

// libxml2 indents only where it has dropped the old whitespace on reading.
const peerPretty = (bytes) =>
  withPeer(bytes, ParseOption.XML_PARSE_NOBLANKS, (each) => each.toString({ format: true }));

const JOBS = {
  'pretty-print': [(bytes) => read(bytes).asXML(OutputFormat.createPrettyPrint()), peerPretty],
  reformat: [(bytes) => new TextDecoder().decode(reformat(bytes)), peerPretty],
  canonicalize: [
    (bytes) => canonicalize(read(bytes)),
    (bytes) => withPeer(bytes, ParseOption.XML_PARSE_DTDATTR, (each) => each.canonicalizeToString()),
  ],
};

function cpuTime(job, bytes) {
  const before = process.cpuUsage();
  // Looking at a character joins a string that is still in pieces.
  job(bytes).charCodeAt(1);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** The median of each side, which take turns so that a busy moment hits both. */
function medians(sides, bytes) {
  const rounds = Array.from({ length: WARM_UPS + RUNS }, () => sides.map((job) => cpuTime(job, bytes))).slice(WARM_UPS);
  return sides.map((_, side) => rounds.map((round) => round[side]).sort((a, b) => a - b)[RUNS >> 1]);
}

const files = process.argv.slice(2);
const inputs =
  files.length > 0
    ? files.map((file) => [basename(file), readFileSync(file)])
    : SHAPE_NAMES.map((shape) => [shape, Buffer.from([...generatePieces(shape, LENGTH)].join(''))]);

const rows = inputs.flatMap(([input, bytes]) =>
  Object.entries(JOBS).map(([job, sides]) => {
    const [ours, peer] = medians(sides, bytes);
    const rounded = (value, digits) => Number(value.toFixed(digits));
    return {
      input,
      job,
      'dom4ts ms': rounded(ours, 1),
      'libxml2-wasm ms': rounded(peer, 1),
      ratio: rounded(peer / ours, 2),
    };
  }),
);
console.table(rows);
