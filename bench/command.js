// node bench/command.js [kanjidic2.xml] [JOB...]: times the command as a whole process against xmllint and xmlstarlet,
// and compares their peak memory. It needs Debian's libxml2-utils, xmlstarlet, time and, with no file, kanjidic-xml.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { median } from './timing.js';

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const SMALL_FILES = 1000;
const COMMAND = [
  process.execPath,
  process.env.DOM4TS ?? fileURLToPath(new URL('../dist/cli/main.js', import.meta.url)),
];
// With this variable, Node reads all its certificates before it runs any program.
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const args = process.argv.slice(2);
const source = args.find((arg) => existsSync(arg) && arg.includes('.')) ?? '/usr/share/edict/kanjidic2.xml.gz';
const chosen = args.filter((arg) => arg !== source);
const folder = mkdtempSync(join(tmpdir(), 'dom4ts-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

const text = String(source.endsWith('.gz') ? gunzipSync(readFileSync(source)) : readFileSync(source));
let counted = 0;
const changed = text.replace(/<stroke_count>/g, (tag) => (++counted % 45 === 0 ? `${tag}1` : tag));
const records = text.match(/<character>[^]*?<\/character>/g).slice(0, SMALL_FILES);
const smallFiles = records.map((_, i) => `small/${i}.xml`);
writeFileSync(join(folder, 'old.xml'), text);
writeFileSync(join(folder, 'new.xml'), changed);
mkdirSync(join(folder, 'small'));
records.forEach((record, i) => writeFileSync(join(folder, smallFiles[i]), record));

const VERSION = '/kanjidic2/header/file_version';
const COUNT = 'count(//reading[@r_type="ja_on"])';
const xmllint = (flag) => ['xmllint', flag, 'old.xml'];
const edit = (...action) => ['xmlstarlet', 'ed', '-P', ...action, 'old.xml'];
const select = (...template) => ['xmlstarlet', 'sel', '-t', ...template];

const MAIN_JOBS = {
  format: [['format', 'old.xml'], xmllint('--format')],
  'keep-layout': [['format', '--keep-layout', 'old.xml'], xmllint('--format')],
  set: [['set', VERSION, '5', 'old.xml'], edit('-u', VERSION, '-v', '5')],
  select: [['select', COUNT, 'old.xml'], select('-v', COUNT, 'old.xml')],
  canonical: [['canonical', '--comments', 'old.xml'], xmllint('--c14n')],
  diff: [['diff', 'old.xml', 'new.xml'], xmllint('--format')],
};
const FURTHER_JOBS = {
  'set-many': [['set', '//freq', '1', 'old.xml'], edit('-u', '//freq', '-v', '1')],
  add: [['add', '//misc', '<seen/>', 'old.xml'], edit('-s', '//misc', '-t', 'elem', '-n', 'seen')],
  remove: [['remove', '//dic_number', 'old.xml'], edit('-d', '//dic_number')],
  rename: [['rename', '//freq', 'rank', 'old.xml'], edit('-r', '//freq', '-v', 'rank')],
  csv: [
    ['csv', '--each', '//character', '-c', 'literal', '-c', 'misc/grade', 'old.xml'],
    select('-m', '//character', '-v', 'literal', '-o', ',', '-v', 'misc/grade', '-n', 'old.xml'),
  ],
  json: [['json', 'old.xml'], xmllint('--format')],
  'one-small': [['select', '//literal', smallFiles[0]], select('-c', '//literal', smallFiles[0])],
  'many-small': [['select', '//literal', 'small'], select('-c', '//literal', ...smallFiles)],
};

/** One run, with its output in a file. */
function measure(command) {
  const output = openSync(join(folder, 'output'), 'w');
  const start = performance.now();
  const { status, stderr, error } = spawnSync('/usr/bin/time', ['-q', '-o', 'usage', '-f', '%U %S %M', ...command], {
    cwd: folder,
    env: ENVIRONMENT,
    stdio: ['ignore', output, 'pipe'],
  });
  const wall = (performance.now() - start) / 1000;
  closeSync(output);
  if (error || status !== (command.includes('diff') ? 1 : 0))
    throw error ?? new Error(`${command[0]} failed: ${stderr}`);
  const [user, system, kilobytes] = readFileSync(join(folder, 'usage'), 'utf8').split(' ').map(Number);
  return { wall, cpu: user + system, megabytes: kilobytes / 1024 };
}

const medianOf = (runs, key) => median(runs.map((run) => run[key]));
const rows = {};
for (const [name, [own, native]] of Object.entries({ ...MAIN_JOBS, ...FURTHER_JOBS })) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const [ours, theirs] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(measure([...COMMAND, ...own]));
    theirs.push(measure(native));
  }
  const cell = (key, digits) => {
    const [a, b] = [medianOf(ours, key), medianOf(theirs, key)];
    return `${a.toFixed(digits)} / ${b.toFixed(digits)}${b > 0 ? ` = ${(a / b).toFixed(2)}` : ''}`;
  };
  rows[name] = {
    against: native[0],
    'wall s': cell('wall', 2),
    'CPU s': cell('cpu', 2),
    'peak MB': cell('megabytes', 0),
  };
}
console.log(`dom4ts / native tool, medians of ${ROUNDS} runs on ${source}. Below 1, dom4ts leads.`);
console.table(rows);
