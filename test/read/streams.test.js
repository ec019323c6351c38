import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { SAXReader } from 'dom4ts';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { codeOf, latin1, runScript, scratchFolder } from '../support/helpers.js';

const reader = new SAXReader();

async function streamed(source, path, options) {
  const found = [];
  for await (const element of reader.streamElements(source, path, options)) found.push(element.asXML());
  return found;
}

test.each([
  ['a Node stream', () => Readable.from([Buffer.from('<r>é'), Buffer.from('</r>')])],
  ['text and bytes in turn', () => ['<r>', Buffer.from('é'), '</r>']],
  ['a web stream', () => new Blob(['<r>é</r>']).stream()],
  ['a Blob', () => new Blob(['<r>é</r>'])],
  ['a Response', () => new Response('<r>é</r>')],
  [
    'a generator that reuses its buffer',
    async function* () {
      const buffer = new Uint8Array(1);
      for (buffer[0] of Buffer.from('<r>é</r>')) yield buffer;
    },
  ],
])('reads %s', async (_, source) => expect((await reader.readStream(source())).valueOf('/r')).toBe('é'));

test('reads files by path and URL, and names one that is missing', async () => {
  const file = join(scratchFolder(), 'a b#.xml');
  await expect(reader.readFile(file)).rejects.toMatchObject({ code: 'READ_FAILED', cause: { code: 'ENOENT' } });
  expect(codeOf(() => reader.readFileSync(file))).toBe('READ_FAILED');
  writeFileSync(file, `<r>${'é'.repeat(700_000)}</r>`);
  for (const document of [
    reader.readFileSync(file),
    await reader.readFile(pathToFileURL(file)),
    await reader.readURL(pathToFileURL(file).href),
  ]) {
    expect([document.valueOf('string-length(/r)'), document.getName()]).toEqual(['700000', pathToFileURL(file).href]);
  }
});

test('a fault or an abort closes the source, even while it is silent', async () => {
  const [broken, silent, failing] = [new PassThrough(), new PassThrough(), new PassThrough()];
  const controller = new AbortController();
  const cause = new Error('cable');
  const outcomes = Promise.allSettled([
    reader.readStream(broken),
    reader.readStream(silent, { signal: controller.signal }),
    reader.readStream(failing),
  ]);
  broken.write('<r></x>');
  setImmediate(() => [controller.abort(), failing.destroy(cause)]);
  expect((await outcomes).map(({ reason }) => reason)).toMatchObject([
    { code: 'NOT_WELL_FORMED' },
    { code: 'ABORTED', name: 'AbortError' },
    { code: 'READ_FAILED', cause },
  ]);
  expect([broken.destroyed, silent.destroyed]).toEqual([true, true]);
});

describe('readURL', () => {
  const server = createServer((request, response) => {
    if (request.url === '/old') response.writeHead(302, { location: '/dir/new' }).end();
    else if (request.url === '/dir/new')
      response
        .writeHead(200, { 'content-type': 'text/xml; charset="ISO-8859-1"' })
        .end(latin1('<!DOCTYPE r SYSTEM "r.dtd"><r>\xe9</r>'));
    else if (request.url === '/slow') response.write('<r>');
    else response.writeHead(404).end('<html/>');
  });
  const url = (path) => `http://127.0.0.1:${server.address().port}${path}`;
  beforeAll(() => new Promise((done) => server.listen(0, '127.0.0.1', done)));
  afterAll(() => server.close().closeAllConnections());

  test('follows a redirect, and honours the charset', async () => {
    const asked = [];
    const document = await new SAXReader({ entityResolver: (_, systemId) => void asked.push(systemId) }).readURL(
      new URL(url('/old')),
    );
    expect([document.valueOf('/r'), asked]).toEqual(['é', [url('/dir/r.dtd')]]);
  });

  test('refuses another status, and can be aborted', async () => {
    await expect(reader.readURL(url('/none'))).rejects.toMatchObject({
      code: 'HTTP_STATUS',
      message: expect.stringMatching(/404.*\/none/),
    });
    await expect(reader.readURL(url('/slow'), AbortSignal.timeout(50))).rejects.toMatchObject({ code: 'ABORTED' });
  });
});

describe('streamElements', () => {
  const XML = '<r xmlns:k="urn:k"><b>1<b>2</b></b><a><k:b/></a></r>';

  test.each([
    ['/r/b', ['<b xmlns:k="urn:k">1<b>2</b></b>']],
    ['//b', ['<b>2</b>', '<b xmlns:k="urn:k">1<b>2</b></b>', '<k:b xmlns:k="urn:k"/>']],
    ['/r//a/*', ['<k:b xmlns:k="urn:k"/>']],
    ['//k:b', ['<k:b xmlns:k="urn:k"/>']],
    ['/r', [XML]],
    ['/b', []],
  ])('%s', async (path, expected) => expect(await streamed(XML, path)).toEqual(expected));

  test('a change to the declarations of one record leaves the others alone', async () => {
    const records = [];
    for await (const p of reader.streamElements('<r xmlns:k="urn:k"><p/><p/></r>', '//p')) records.push(p);
    records[0].addNamespace('j', 'urn:j').addAttribute('xmlns:k', null);
    expect(records.map((p) => p.asXML())).toEqual(['<p xmlns:j="urn:j"/>', '<p xmlns:k="urn:k"/>']);
  });

  test('refuses a path with a predicate', () =>
    expect(streamed(XML, '/r/b[1]')).rejects.toMatchObject({ code: 'ILLEGAL_ARGUMENT' }));

  test('hands over the records before a fault', async () => {
    const records = reader.streamElements('<r><p/><q></r>', '//p');
    expect((await records.next()).value.getName()).toBe('p');
    await expect(records.next()).rejects.toMatchObject({ code: 'NOT_WELL_FORMED' });
  });

  test('pulls on demand, and closes its source on break', async () => {
    const log = [];
    async function* source() {
      try {
        for (const chunk of ['<r>', '<p/>', '<p/>', '</r>']) yield (log.push(chunk), chunk);
      } finally {
        log.push('closed');
      }
    }
    for await (const p of reader.streamElements(source(), '/r/p')) if (p.getParent() === null) break;
    expect(log).toEqual(['<r>', '<p/>', 'closed']);
  });

  test('keeps neither its input nor what lies between records', () => {
    const megabytes = runScript(`
      import { SAXReader } from 'dom4ts';
      function* source() {
        yield '<r>';
        for (let i = 0; i < 1500; i++) yield Buffer.from('<p id="a long enough key ' + i + '">a long enough text</p><!--' + 'c'.repeat(30000) + '-->' + ' '.repeat(30000));
        yield '</r>';
      }
      const kept = [];
      let used;
      gc();
      const before = process.memoryUsage().heapUsed;
      for await (const p of new SAXReader().streamElements(source(), '/r/p')) {
        if (kept.push(p.attributeValue('id'), p.getText()) === 3000) used = (gc(), process.memoryUsage().heapUsed);
      }
      console.log((used - before) / 1e6);`);
    expect(megabytes).toBeLessThan(10);
  });
});

describe('element handlers', () => {
  test('see the open elements, and the default one hears of the rest', () => {
    const log = [];
    const logging = (label) => ({
      onStart: (path) => log.push(`${label}<${path.getPath()}`),
      onEnd: (path) => log.push(`${label}>${path.size()}${path.getElement(0).getName()}`),
    });
    const own = new SAXReader()
      .addHandler('/r/a', logging('a'))
      .addHandler('//gone', logging('x'))
      .removeHandler('//gone')
      .setDefaultHandler(logging('d'));
    own.read('<r><a><in/></a><gone/></r>');
    own.resetHandlers().read('<r><a/></r>');
    expect(log).toEqual(['d</r', 'a</r/a', 'a>2r', 'd</r/gone', 'd>2r', 'd>1r']);
  });

  test('can add handlers below the current element', () => {
    const texts = [];
    const own = new SAXReader().addHandler('/r/a', {
      onStart: (path) =>
        path.getCurrent().attribute('on') &&
        path.addHandler('t', { onEnd: (inner) => texts.push(inner.getCurrent().getText()) }),
      onEnd: (path) => path.removeHandler('t'),
    });
    own.read('<r><a><t>1</t></a><a on=""><t>2</t></a><a><t>3</t></a></r>');
    expect(texts).toEqual(['2']);
  });

  test('pruning leaves no whitespace piled up, and loses no text', () => {
    const own = new SAXReader().addHandler('//p', { onEnd: (path) => path.getCurrent().detach() });
    expect(
      own
        .read(`<r>${'\n  <p/>'.repeat(100)}\n</r>`)
        .getRootElement()
        .asXML(),
    ).toBe('<r>\n</r>');
    const mixed = own.read('<r>a<p/> <p/> <p/>b</r>').getRootElement();
    expect([mixed.getText(), mixed.nodeCount()]).toEqual(['a  b', 1]);
  });
});
