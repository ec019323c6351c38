// From bytes to JSON text with no schema, beside txml with `simplify`, which checks nothing and expands no reference.
// Usage: node bench/json.js [FILE...]. A ratio is the peer's CPU time over ours, so above 1 we lead.
import { SAXReader, toJSON } from 'dom4ts';
import { parse, simplify } from 'txml';
import { inputsOf } from './documents.js';
import { medianTimes } from './timing.js';

const LENGTH = 3_000_000;

const inputs = inputsOf(process.argv.slice(2), LENGTH);

const rows = [];
for (const [input, source] of inputs) {
  // txml's simplify throws on an element that has the name of a member of Object, as a GIR file's `constructor` does.
  const bytes = Buffer.from(String(source).replaceAll(/(<\/?)constructor\b/g, '$1ctor'));
  const [ours, theirs] = await medianTimes([
    () => JSON.stringify(toJSON(new SAXReader().read(bytes))),
    () => JSON.stringify(simplify(parse(bytes.toString()))),
  ]);
  rows.push({ input, 'dom4ts ms': ours.toFixed(1), 'txml ms': theirs.toFixed(1), ratio: (theirs / ours).toFixed(2) });
}
console.table(rows);
