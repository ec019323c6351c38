// Writes every character under each legacy label, and prints the bytes that glibc's iconv does not read back, in the
// form of src/encoding/legacy/unportable.ts. It takes about a minute: node test/encoding/compare-iconv.js [LABEL...]
import { spawnSync } from 'node:child_process';
import { SAXReader, toBytes } from 'dom4ts';

const LABELS = [
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16].map((part) => `ISO-8859-${part}`),
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
  ...'TIS-620 KOI8-R KOI8-U KOI8-RU IBM866 macintosh x-mac-cyrillic GB2312 GBK CP936 GB18030'.split(' '),
  ...'Big5 Big5-HKSCS CP950 Shift_JIS windows-31j EUC-JP EUC-KR CP949'.split(' '),
];
const ICONV_NAMES = { 'x-mac-cyrillic': 'MAC-CYRILLIC' };

/** Each text that is written as bytes, and whether iconv gives it back. */
function compare(label, texts) {
  const document = new SAXReader({ preserveFormatting: true }).read(
    Buffer.from(`<?xml version="1.0" encoding="${label}"?><r/>`),
  );
  // The spaces let iconv find its place again after a sequence that it skips.
  document.getRootElement().setText(`\n${texts.join('  \n')}  \n`);
  const input = Buffer.from(toBytes(document));
  const { stdout } = spawnSync('iconv', ['-c', '-f', ICONV_NAMES[label] ?? label, '-t', 'UTF-8'], {
    input,
    maxBuffer: Infinity,
  });
  const [written, read] = [input.toString('latin1'), stdout.toString()].map((all) => all.split('  \n'));
  for (const lines of [written, read]) lines[0] = lines[0].split('\n')[1];
  return texts.flatMap((text, i) =>
    /&.+;/.test(written[i]) ? [] : { text, bytes: Buffer.from(written[i], 'latin1'), isSame: read[i] === text },
  );
}

function rangesOf(results) {
  const sorted = results.toSorted((a, b) => a.bytes.length - b.bytes.length || a.bytes.compare(b.bytes));
  const hex = ({ bytes }) => bytes.toString('hex');
  const parts = sorted.map((result, i) => {
    const [isFirst, isLast] = [i - 1, i + 1].map((at) => sorted[at]?.isSame ?? true);
    return result.isSame ? '' : isFirst ? ` ${hex(result)}` : isLast ? `-${hex(result)}` : '';
  });
  return parts.join('');
}

Error.stackTraceLimit = 0;
for (const label of process.argv.length > 2 ? process.argv.slice(2) : LABELS) {
  const length = label === 'GB18030' ? 0x110000 : /big5|950/i.test(label) ? 0x30000 : 0x10000;
  const all = Array.from({ length }, (_, code) => String.fromCodePoint(code));
  const results = compare(
    label,
    all.filter((text) => /[!-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text)),
  );
  // Some converters join a letter and a combining mark into one character.
  const sound = results.filter(({ isSame }) => isSame);
  for (const mark of sound.length > 256 ? [] : sound.filter(({ text }) => /\p{M}/u.test(text))) {
    const pairs = sound.map(({ text }) => text + mark.text);
    mark.isSame = compare(label, pairs).every(({ isSame }) => isSame);
  }
  const ranges = rangesOf(results);
  console.log(`${label}: ${results.length} characters${ranges && `, misread:${ranges}`}`);
  if (ranges !== '') process.exitCode = 1;
}
