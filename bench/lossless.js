// node bench/lossless.js [FILE]: what keeping the formatting costs, in CPU time, against a plain read of the same bytes.
// With no file it needs Debian's kanjidic-xml.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { SAXReader, textEdits, toBytes } from 'dom4ts';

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

const times = Object.fromEntries(Object.keys(JOBS).map((name) => [name, []]));
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, job] of Object.entries(JOBS)) {
    globalThis.gc?.();
    const start = process.cpuUsage();
    job();
    const { user, system } = process.cpuUsage(start);
    times[name].push((user + system) / 1000);
  }
}
const median = (name) => times[name].sort((a, b) => a - b)[ROUNDS >> 1];
console.log(`${file}, ${(bytes.length / 1e6).toFixed(1)} MB, median of ${ROUNDS}`);
for (const name of Object.keys(JOBS)) {
  const ratio = median(name) / median('plain read');
  console.log(`${name.padEnd(44)}${median(name).toFixed(0).padStart(6)} ms ${ratio.toFixed(2).padStart(7)}x`);
}
