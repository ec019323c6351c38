import { once } from 'node:events';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { SAXReader } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { latin1, runScript } from '../../support/helpers.js';
import { listening } from '../../support/servers.js';

const reader = new SAXReader();
const LONG_AND_BAD = `<a></b>${' '.repeat(3_000_000)}`;
const outcomeOf = (reading) =>
  reading.then(
    (document) => document.valueOf('/r'),
    (error) => error.code,
  );

describe('a server can answer', () => {
  test('a bad request, and the next one on the same connection', async () => {
    const server = http.createServer(async (request, response) => {
      response.end(`${await outcomeOf(reader.readStream(request))} ${request.socket.remotePort}`);
    });
    const url = await listening(server);
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    const post = async (body) => {
      const [response] = await once(http.request(url, { method: 'POST', agent }).end(body), 'response');
      return (await text(response)).split(' ');
    };
    const [first, port] = await post(LONG_AND_BAD);
    expect([first, ...(await post('<r>fine</r>'))]).toEqual(['NOT_WELL_FORMED', 'fine', port]);
  });

  test.each([
    ['an abort', 'ABORTED', (request) => outcomeOf(reader.readStream(request, AbortSignal.timeout(20)))],
    ['an earlier abort', 'ABORTED', (request) => outcomeOf(reader.readStream(request, AbortSignal.abort()))],
    [
      'break',
      'p',
      async (request) => {
        for await (const record of reader.streamElements(request, '/r/p')) return record.getName();
      },
    ],
  ])('an unfinished request after %s', async (_, expected, use) => {
    const url = await listening(http.createServer(async (request, response) => response.end(await use(request))));
    const request = http.request(url, { method: 'POST' });
    request.write('<r><p/>');
    expect(await text((await once(request, 'response'))[0])).toBe(expected);
    request.destroy();
  });

  test.each([
    ['request', async (request, response) => response.end(await outcomeOf(reader.readStream(request)))],
    [
      'stream',
      async (stream) => {
        const outcome = await outcomeOf(reader.readStream(stream));
        stream.respond();
        stream.end(outcome);
      },
    ],
  ])('a bad HTTP/2 %s', async (event, answer) => {
    const session = http2.connect(await listening(http2.createServer().on(event, answer)));
    const request = session.request({ ':method': 'POST' }).end(LONG_AND_BAD);
    expect(await text(request)).toBe('NOT_WELL_FORMED');
    session.destroy();
  });
});

test("a client's bad response is closed", async () => {
  const url = await listening(http.createServer((_, response) => response.write('<a></b>')));
  const [response] = await once(http.get(url), 'response');
  expect([await outcomeOf(reader.readStream(response)), response.destroyed]).toEqual(['NOT_WELL_FORMED', true]);
});

test("a request's charset counts if it names an encoding", async () => {
  const server = http.createServer(async (request, response) =>
    response.end(await outcomeOf(reader.readStream(request))),
  );
  const url = await listening(server);
  const post = async (charset, body) =>
    (await fetch(url, { method: 'POST', body, headers: { 'content-type': `text/xml; charset=${charset}` } })).text();
  expect([await post('latin1', latin1('<r>é</r>')), await post('binary', '<r>é</r>')]).toEqual(['é', 'é']);
});

test('readURL prefers XML, and takes anything', async () => {
  const url = await listening(
    http.createServer((request, response) => response.end(`<r>${request.headers.accept}</r>`)),
  );
  expect(await outcomeOf(reader.readURL(url))).toMatch(/^application\/xml, .*\*\/\*;q=/);
});

describe('Content-Type', () => {
  const outcomeFor = (type, bytes) =>
    outcomeOf(reader.readStream(new Response(Buffer.from(bytes), { headers: { 'content-type': type } })));

  test.each([
    ['TEXT/XML;CHARSET = Latin1 ', 'latin1'],
    ['text/xml; charset="lat\\in1"', 'latin1'],
    ['text/xml; charset="latin1', 'latin1'],
    ['text/xml; charset=latin1; charset=utf-8', 'latin1'],
    ['text/xml; charset=latin1, text/xml; charset=latin1', 'latin1'],
    ['text/xml; charset=latin1, text/xml', 'latin1'],
    ['text/xml; charset=latin1, */*,', 'latin1'],
    ['text/xml; charset=latin1, utf-8', 'latin1'],
    ['xml; charset=latin1', 'latin1'],
    ['text/xml; charset=utf-8, text/xml; charset=latin1', 'latin1'],
    ['application/soap+xml; action="a,\\";charset=utf-8"; charset=latin1', 'latin1'],
    ['text/html; charset=latin1, text/xml', 'none'],
    ['text/xml; action=";charset=latin1"', 'none'],
    ['text/xml; x-charset=latin1', 'none'],
    ['text/xml; charset=""', 'none'],
    ['', 'none'],
  ])('%s names %s', async (type, charset) =>
    expect(await outcomeFor(type, '<r>é</r>')).toBe(charset === 'none' ? 'é' : 'Ã©'),
  );

  test('a byte order mark beats any charset', async () => {
    for (const charset of ['binary', 'latin1', 'utf-16']) {
      for (const encoding of ['utf8', 'utf16le']) {
        expect(await outcomeFor(`text/xml; charset=${charset}`, Buffer.from('\ufeff<r>é</r>', encoding))).toBe('é');
      }
    }
    expect(await outcomeFor('text/xml; charset=binary', '<r/>')).toBe('UNSUPPORTED_ENCODING');
  });
});

test('a source that has been read says so', async () => {
  const [used, locked, failed] = [200, 200, 500].map((status) => new Response('<r/>', { status }));
  const stream = Readable.from(['<r/>']);
  await Promise.all([used.text(), failed.text(), text(stream), locked.body.getReader()]);
  for (const source of [used, locked, locked.body, stream]) {
    await expect(reader.readStream(source)).rejects.toMatchObject({
      code: 'READ_FAILED',
      message: expect.stringContaining('already been read'),
    });
  }
  expect(await outcomeOf(reader.readStream(failed))).toBe('HTTP_STATUS');
});

test('a fault in a cloned response does not wait for the original', async () => {
  const response = new Response(new ReadableStream({ start: (body) => body.enqueue(Buffer.from('<a></b>')) }));
  expect(await outcomeOf(reader.readStream(response.clone()))).toBe('NOT_WELL_FORMED');
});

test('a signal that has aborted leaves no error unheard', () => {
  const codes = runScript(`
    import { createReadStream } from 'node:fs';
    import { SAXReader } from 'dom4ts';
    const [reader, signal] = [new SAXReader(), AbortSignal.abort()];
    const results = await Promise.allSettled([
      reader.readStream(createReadStream('missing.xml'), signal),
      reader.streamElements(createReadStream('missing.xml'), '//a', signal).next(),
      reader.readFile('missing.xml', signal),
      reader.readStream(new ReadableStream({ cancel: () => Promise.reject(new Error('no')) }), signal),
    ]);
    console.log(JSON.stringify(results.map(({ reason }) => reason.code)));`);
  expect(codes).toEqual(Array(4).fill('ABORTED'));
});

describe('a Fetch Request', () => {
  const post = (body, type) =>
    new Request('http://localhost/in', { method: 'POST', body, headers: { 'content-type': type } });

  test('is read in its charset, if that names an encoding', async () => {
    const requests = [
      post(latin1('<r>é</r>'), 'text/xml; charset=latin1'),
      post('<r>é</r>', 'text/xml; charset=binary'),
    ];
    for (const request of requests) expect((await new SAXReader().readStream(request)).valueOf('/r')).toBe('é');
    await expect(new SAXReader().readStream(requests[0])).rejects.toThrow(/already been read/);
  });

  test("has a URL of its sender's choice, which is therefore no base for system IDs", async () => {
    expect((await new SAXReader().readStream(post('<r/>', 'text/xml'))).getName()).toBe(null);
  });

  test('is empty without a body', () =>
    expect(new SAXReader().readStream(new Request('http://localhost/'))).rejects.toThrow(/no root element/));
});
