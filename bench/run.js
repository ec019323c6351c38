// npm run bench -- [--tasks read,write] [--libraries slimdom,xmldom] [--box SECONDS] [--each-query] [--chart SVG] [FILE...]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { drawChart } from './chart.js';
import { SHAPE_NAMES, generate } from './documents.js';
import { LIBRARIES } from './libraries.js';
import { workloadOf } from './workload.js';

const LABELS = {
  read: 'Read',
  query: 'Read, query, get the values',
  edit: 'Read, one edit, write',
  lossless: 'The same, with `preserveFormatting`',
  visit: 'Read, visit all',
  editAll: 'Read, edit all, write',
  eagerRead: 'Read, making every node at once',
  memory: 'Memory, just read',
  visitedMemory: 'Memory, all visited',
  write: 'Write a visited tree',
  xpath: 'XPath, geometric mean',
  first: 'First query on a new tree',
  job: 'Whole job',
  small: 'Read 1 KB and query it',
  build: 'Build 100,000 elements and write them',
};
const CHARTED = ['read', 'query', 'edit', 'lossless', 'visit', 'editAll'];
const OTHER_WORK = ['small', 'build'];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    tasks: { type: 'string' },
    libraries: { type: 'string' },
    box: { type: 'string', default: '30' },
    'each-query': { type: 'boolean' },
    chart: { type: 'string' },
  },
});
const peers = values.libraries?.split(',') ?? Object.keys(LIBRARIES).slice(1);
const wants = (task) => values.tasks?.split(',').includes(task) ?? true;
const folder = mkdtempSync(join(tmpdir(), 'dom4ts-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

function generated(shape, length, name = shape) {
  const file = join(folder, `${name}.xml`);
  writeFileSync(file, generate(shape, length));
  return file;
}

/** The results by row, and why there are no more. */
function measure(library, task, file, workload) {
  const args = [
    '--expose-gc',
    '--max-old-space-size=8192',
    fileURLToPath(new URL('worker.js', import.meta.url)),
    JSON.stringify({ library, task, file, workload }),
  ];
  const timeout = library === 'dom4ts' ? undefined : values.box * 1000;
  const { stdout, stderr, status, error } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout });
  if (library === 'dom4ts' && status !== 0) throw new Error(stderr);
  const results = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return {
    rows: new Map(results.map((result) => [result.row, result])),
    missing: error ? 'timed out' : status === 0 ? '' : 'failed',
  };
}

const figure = (value) => String(Number(value.toPrecision(value < 100 ? 2 : 3)));
const geometricMean = (numbers) => Math.exp(numbers.reduce((sum, each) => sum + Math.log(each), 0) / numbers.length);

/** One line of the table: our own figure, then each peer's divided by it. */
function line(label, rows, ours, theirs) {
  const meanOf = (results, some) => geometricMean(some.map((row) => results.rows.get(row).value));
  const cells = theirs.map((peer) => {
    const done = rows.filter((row) => peer.rows.has(row));
    if (done.length === 0) return peer.missing;
    const differs = done.some((row) => peer.rows.get(row).answer !== ours.rows.get(row).answer);
    const notes = [done.length < rows.length && `${done.length} of ${rows.length}`, differs && 'other answer'].filter(
      Boolean,
    );
    return `${figure(meanOf(peer, done) / meanOf(ours, done))}x${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
  });
  return [label, `${figure(meanOf(ours, rows))} ${rows[0] === 'memory' ? 'MB' : 'ms'}`, ...cells];
}

function compare(task, file, workload) {
  const [ours, ...theirs] = ['dom4ts', ...peers].map((library) => measure(library, task, file, workload));
  const rows = [...ours.rows.keys()];
  const lines = [line(LABELS[task], rows, ours, theirs)];
  if (task !== 'xpath') return lines;
  const ratios = (row) =>
    theirs.flatMap((peer) => (peer.rows.has(row) ? peer.rows.get(row).value / ours.rows.get(row).value : []));
  const weakest = rows.toSorted((a, b) => Math.min(...ratios(a)) - Math.min(...ratios(b)))[0];
  const labelOf = (row) => `\`${row.slice('xpath '.length).replaceAll('|', '\\|')}\``;
  if (values['each-query']) return [...lines, ...rows.map((row) => line(labelOf(row), [row], ours, theirs))];
  return [...lines, line('XPath, our weakest query', [weakest], ours, theirs)];
}

function printTable(title, lines) {
  if (lines.length === 0) return;
  const head = [title, 'dom4ts', ...peers];
  const used = head.map((_, i) => i).filter((i) => lines.some((cells) => cells[i]));
  const print = (cells) => console.log(`| ${used.map((i) => cells[i]).join(' | ')} |`);
  console.log();
  [head, head.map(() => '---'), ...lines].forEach(print);
}

const ownFigure = (task, file, workload) => [...measure('dom4ts', task, file, workload).rows.values()][0].value;

function importTime(name) {
  const script = `const start = performance.now(); await import('${name}'); console.log(performance.now() - start)`;
  const once = () =>
    Number(execFileSync(process.execPath, ['--input-type=module', '--eval', script], { env: { NO_COLOR: '1' } }));
  return Array.from({ length: 15 }, once).sort((a, b) => a - b)[7];
}

console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0].model}.`);
console.log("Each ratio is the peer's median divided by ours, so above 1 dom4ts is ahead.");

const series = [];
for (const file of positionals.length > 0 ? positionals : SHAPE_NAMES.map((shape) => generated(shape, 2e6))) {
  const workload = workloadOf(readFileSync(file));
  const tasks = Object.keys(LABELS).filter((task) => wants(task) && !OTHER_WORK.includes(task));
  const name = `${basename(file)}, ${figure(statSync(file).size / 1e6)} MB`;
  const lines = tasks.flatMap((task) => compare(task, file, workload));
  printTable(name, lines);
  const firstPeerIn = (task) => parseFloat(lines.find(([label]) => label === LABELS[task])?.[2]);
  series.push({ name: basename(file), ratios: CHARTED.map(firstPeerIn) });
}

if (values.chart) {
  if (series.some(({ ratios }) => ratios.some(Number.isNaN))) throw new Error(`The chart needs ${CHARTED.join(', ')}`);
  const labels = CHARTED.map((task) => LABELS[task].replaceAll('`', ''));
  writeFileSync(values.chart, drawChart(`How many times as fast as ${peers[0]}, from bytes to result`, labels, series));
}

const small = generated('records', 1000, 'small');
printTable(
  'Other work',
  OTHER_WORK.filter(wants).flatMap((task) => compare(task, small, workloadOf(readFileSync(small)))),
);

if (wants('import')) {
  const [ours, theirs] = ['dom4ts', 'fontoxpath'].map(importTime);
  console.log(
    `\nImporting dom4ts takes ${figure(ours)} ms, ${figure(ours / theirs)}x as long as importing fontoxpath.`,
  );
}

if (wants('scale')) {
  const files = [generated('records', 5e6, 'base'), generated('records', 5e7, 'tenfold')];
  const workload = workloadOf(readFileSync(files[0]));
  const growth = ['read', 'edit', 'write', 'job', 'memory'].map((task) => {
    const [base, tenfold] = files.map((file) => ownFigure(task, file, workload));
    return `${LABELS[task].toLowerCase()} ${figure(tenfold / base)}x`;
  });
  console.log(`\nFrom 5 MB to 50 MB of records: ${growth.join(', ')}.`);
}
