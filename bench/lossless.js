// node bench/lossless.js [FILE]: what keeping the formatting costs, in CPU time, against a plain read of the same bytes.
// With no file it needs Debian's kanjidic-xml.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { SAXReader, textEdits, toBytes } from 'dom4ts';
import { medianTimes } from './timing.js';

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const file = process.argv[2] ?? '/usr/share/edict/kanjidic2.xml.gz';
const bytes = file.endsWith('.gz') ? gunzipSync(readFileSync(file)) : readFileSync(file);

/** Reads the file, and adds a letter to each text that `xpath` finds. */
function edited(xpath, settings) {
  const document = new SAXReader(settings).read(bytes);
  for (const text of document.selectNodes(xpath)) text.setText(`x${text.getText()}`);
  return document;
}

const KEEP = { preserveFormatting: true };
const ONE = '/*/*[last()]/descendant::text()[normalize-space()][1]';
const MANY = '/*/*/descendant::text()[normalize-space()][1]';
const JOBS = {
  'plain read': () => new SAXReader().read(bytes),
  'lossless read': () => new SAXReader(KEEP).read(bytes),
  'plain read and one edit, not saved': () => edited(ONE),
  'one edit, saved': () => toBytes(edited(ONE, KEEP)),
  'one edit, as textEdits': () => textEdits(edited(ONE, KEEP)),
  'one new element, saved'() {
    const document = new SAXReader(KEEP).read(bytes);
    document.getRootElement().addElement('new');
    return toBytes(document);
  },
  'one element removed, saved'() {
    const document = new SAXReader(KEEP).read(bytes);
    document.selectElement('/*/*[last()]').detach();
    return toBytes(document);
  },
  'an edit in each child of the root, saved': () => toBytes(edited(MANY, KEEP)),
  'the same without preserveFormatting': () => toBytes(edited(MANY)),
};

const times = await medianTimes(Object.values(JOBS), { warmUps: 0, rounds: ROUNDS, prepare: globalThis.gc });
console.log(`${file}, ${(bytes.length / 1e6).toFixed(1)} MB, median of ${ROUNDS}`);
for (const [i, name] of Object.keys(JOBS).entries()) {
  const ratio = times[i] / times[0];
  console.log(`${name.padEnd(44)}${times[i].toFixed(0).padStart(6)} ms ${ratio.toFixed(2).padStart(7)}x`);
}
