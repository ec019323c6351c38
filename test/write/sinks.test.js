import { once } from 'node:events';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import { Writable } from 'node:stream';
import { XMLWriter } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { root, runScript } from '../support/helpers.js';
import { listening } from '../support/servers.js';

const accepting = () => new Writable({ write: (_chunk, _encoding, done) => done() });
const CLOSED_EARLY = { code: 'WRITE_FAILED' };

describe('close() rejects', () => {
  test('for a stream that was destroyed, before or after the writer was made', async () => {
    const stream = accepting();
    const early = new XMLWriter(stream);
    early.write(root('<a/>'));
    await early.flush();
    await once(stream.destroy(), 'close');
    for (const writer of [early, new XMLWriter(stream)])
      await expect(writer.close()).rejects.toMatchObject(CLOSED_EARLY);
  });

  test('with the error that destroyed the stream', async () => {
    const [stream, error] = [accepting(), new Error('cable')];
    await once(stream.destroy(error), 'error');
    await expect(new XMLWriter(stream).close()).rejects.toBe(error);
  });

  test('for a web stream that was aborted with no reason', async () => {
    const sink = new WritableStream().getWriter();
    await sink.abort();
    const writer = new XMLWriter(sink);
    writer.write(root('<a/>'));
    await expect(writer.close()).rejects.toMatchObject(CLOSED_EARLY);
  });

  describe.each([
    ['HTTP/1', http, (url) => http.get(url)],
    ['HTTP/2', http2, (url) => http2.connect(url, (session) => session.request().on('error', () => {}))],
  ])('for an %s response whose client has left', (_, { createServer }, connect) => {
    test.each([0, 1])('after %i more writes', async (writes) => {
      const server = createServer();
      const client = connect(await listening(server)).on('error', () => {});
      const [, response] = await once(server, 'request');
      const writer = new XMLWriter(response);
      writer.write(root('<a/>'));
      await writer.flush();
      client.destroy();
      await once(response, 'close');
      for (let i = 0; i < writes; i++) writer.write(root('<a/>'));
      await expect(writer.close()).rejects.toBeInstanceOf(Error);
    });
  });
});

test('close() resolves for a stream that its owner has ended', async () => {
  const stream = accepting();
  const writer = new XMLWriter(stream);
  writer.write(root('<a/>'));
  await once(stream.end(), 'close');
  await expect(writer.close()).resolves.toBeUndefined();
});

test('writers on one stream share their listeners, and closing removes them', async () => {
  const stream = accepting();
  const listeners = () => stream.listenerCount('error') + stream.listenerCount('close');
  for (let i = 0; i < 20; i++) {
    const writer = new XMLWriter(stream);
    writer.write(root('<a/>'));
    await writer.flush();
  }
  expect(listeners()).toBe(2);
  await new XMLWriter(stream).close();
  expect(listeners()).toBe(0);
});

test('an error between two writes is thrown by the second', async () => {
  const [stream, error] = [accepting(), new Error('cable')];
  const writer = new XMLWriter(stream);
  writer.write(root('<a/>'));
  await writer.flush();
  await new Promise((closed) => stream.destroy(error).on('close', closed));
  expect(() => writer.write(root('<a/>'))).toThrow(error);
});

test('close() settles on standard output', () => {
  const script = `import { XMLWriter } from 'dom4ts';
    const writer = new XMLWriter(process.stdout);
    writer.write('42');
    process.exitCode = 1;
    await writer.close();
    process.exitCode = 0;`;
  expect(runScript(script)).toBe(42);
});
