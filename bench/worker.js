// Measures one task for one library, and prints a line of JSON for each result.
import { readFileSync } from 'node:fs';
import { LIBRARIES } from './libraries.js';
import { median } from './timing.js';

const { library, task, file, workload } = JSON.parse(process.argv[2]);
const WARM_UP_MS = 300;
const MEASURE_MS = Number(process.env.BENCH_MS ?? 700);
const SHORTEST_BATCH_MS = 5;
const EDITS = 1000;

const lib = await LIBRARIES[library]();
const bytes = file && readFileSync(file);
const { namespaces, queries, lookup, each } = workload ?? {};
const report = (row, value, answer) => console.log(JSON.stringify({ row, value, answer }));

/** The median milliseconds of `work`. Quick work is timed in batches. */
function time(work) {
  const timeBatch = (size) => {
    const start = performance.now();
    for (let i = 0; i < size; i++) work();
    return (performance.now() - start) / size;
  };
  let last;
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;) last = timeBatch(1);
  const samples = [];
  const least = last > MEASURE_MS ? 3 : 7;
  for (const end = performance.now() + MEASURE_MS; samples.length < least || performance.now() < end;) {
    samples.push(timeBatch(Math.ceil(SHORTEST_BATCH_MS / last)));
  }
  return median(samples);
}

function withDocument(use, read = lib.read) {
  const document = read(bytes);
  const result = use(document);
  lib.free?.(document);
  return result;
}

const countTags = (output) =>
  Buffer.from(output)
    .toString()
    .replace(/<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>/g, '')
    .match(/<[^/!?]/g).length;

function edit(document, count) {
  const elements = lib.select(document, queries[0], namespaces);
  for (let i = 0; i < count; i++) lib.setAttribute(elements[i % elements.length], 'edited', `${i}`);
  return lib.write(document);
}

function editOne(document) {
  const first = lib.selectFirst ?? ((...args) => lib.select(...args)[0]);
  lib.setAttribute(first(document, lookup.holder, namespaces), 'edited', 'yes');
  return lib.write(document);
}

/** Times `work` with the read before it, so that what a read puts off is counted. */
function reportJob(work, answerOf, read) {
  report(
    task,
    time(() => withDocument(work, read)),
    answerOf(withDocument(work, read)),
  );
}

function reportMemory(use) {
  const used = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage());
  withDocument(use);
  const before = used();
  const documents = [lib.read(bytes), lib.read(bytes)];
  documents.forEach((document) => use(document));
  const after = used();
  report('memory', (after.heapUsed + after.external - before.heapUsed - before.external) / documents.length / 1e6);
}

const TASKS = {
  read: () =>
    report(
      'read',
      time(() => withDocument(() => {})),
      withDocument(lib.countElements),
    ),

  eagerRead: () =>
    reportJob(
      () => {},
      () => {},
      lib.readEagerly,
    ),

  memory: () => reportMemory(() => {}),
  visitedMemory: () => reportMemory(lib.visit),

  query() {
    const values = (document) => lib.select(document, lookup.values, namespaces).map(lib.textOf);
    reportJob(values, (found) => found.join('').length);
  },

  edit: () => reportJob(editOne, countTags),
  lossless: () => reportJob(editOne, countTags, lib.readLossless),
  visit: () => reportJob(lib.visit, (length) => length),

  editAll() {
    const editAll = (document) => {
      for (const element of lib.select(document, '//*', namespaces)) lib.setAttribute(element, 'edited', 'yes');
      return lib.write(document);
    };
    reportJob(editAll, countTags);
  },

  /** All nodes are made first, so this is the cost of writing a tree that was built or edited throughout. */
  write: () =>
    withDocument((document) => {
      lib.visit?.(document);
      report(
        'write',
        time(() => lib.write(document)),
        countTags(lib.write(document)),
      );
    }),

  xpath: () =>
    withDocument((document) => {
      for (const xpath of queries) {
        const run = () => lib.select(document, xpath, namespaces).length;
        report(`xpath ${xpath}`, time(run), run());
      }
      const contexts = lib.select(document, each.contexts, namespaces);
      const valueOf = lib.valueOf(each.xpath, namespaces);
      const run = () => contexts.reduce((length, node) => length + valueOf(node).length, 0);
      report(`xpath string(${each.xpath}) on each of ${each.contexts}`, time(run), run());
    }),

  /** No index or cache can help here. */
  first() {
    const once = (document) => {
      const start = performance.now();
      lib.select(document, queries[2], namespaces);
      return performance.now() - start;
    };
    report('first', median(Array.from({ length: 9 }, () => withDocument(once))));
  },

  job() {
    const run = (document) => {
      let found = 0;
      for (let i = 0; i < 20; i++) found += lib.select(document, queries[i % queries.length], namespaces).length;
      return [found, edit(document, EDITS)];
    };
    const [found, output] = withDocument(run);
    report(
      'job',
      time(() => withDocument(run)),
      `${found} ${countTags(output)}`,
    );
  },

  small() {
    const run = () => withDocument((document) => lib.select(document, queries[2], namespaces).length);
    report('small', time(run), run());
  },

  build: () =>
    report(
      'build',
      time(() => lib.build(100_000)),
      countTags(lib.build(100_000)),
    ),
};

const NEEDS = {
  read: 'read',
  eagerRead: 'read',
  memory: 'read',
  visitedMemory: 'visit',
  write: 'write',
  build: 'build',
};
if (lib[NEEDS[task] ?? 'select'] && !(/memory/i.test(task) && lib.isOffHeap)) TASKS[task]();
