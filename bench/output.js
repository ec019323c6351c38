// Reading and pretty-printing, and reading and canonicalizing, beside libxml2-wasm: from bytes to a string.
// Usage: node bench/output.js [FILE...]. A ratio is the peer's CPU time over ours, so above 1 we lead.
import { OutputFormat, SAXReader, canonicalize, reformat } from 'dom4ts';
import { ParseOption, XmlDocument } from 'libxml2-wasm';
import { inputsOf } from './documents.js';
import { medianTimes } from './timing.js';

const LENGTH = 3_000_000;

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

const inputs = inputsOf(process.argv.slice(2), LENGTH);

const rows = [];
for (const [input, bytes] of inputs) {
  for (const [job, sides] of Object.entries(JOBS)) {
    // Looking at a character joins a string that is still in pieces.
    const [ours, peer] = await medianTimes(sides.map((side) => () => side(bytes).charCodeAt(1)));
    rows.push({
      input,
      job,
      'dom4ts ms': ours.toFixed(1),
      'libxml2-wasm ms': peer.toFixed(1),
      ratio: (peer / ours).toFixed(2),
    });
  }
}
console.table(rows);
