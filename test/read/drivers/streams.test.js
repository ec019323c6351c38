import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { SAXReader } from 'dom4ts';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { codeOf, latin1, scratchFolder } from '../../support/helpers.js';

const reader = new SAXReader();

test.each([
  ['readStream', (source) => reader.readStream(source)],
  ['streamElements', (source) => reader.streamElements(source, '//a').next()],
  ['rewriteElements', (source) => reader.rewriteElements(source, '//a', () => {}).next()],
])('%s says what to pass in place of a path', async (_name, start) => {
  const reason = expect.stringMatching(/"data\/big.xml".*createReadStream/);
  await expect(start('data/big.xml')).rejects.toMatchObject({ code: 'NOT_WELL_FORMED', reason });
});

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
