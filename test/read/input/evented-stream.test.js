import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { setImmediate as tick } from 'node:timers/promises';
import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';

const reader = new SAXReader();
const withoutIterator = () => Object.assign(new PassThrough(), { [Symbol.asyncIterator]: undefined });

test('a stream that cannot pause is heard from the moment of the call, and left with one listener', async () => {
  const stream = new EventEmitter();
  const reading = reader.readStream(stream);
  for (const chunk of ['<r>', Buffer.from('é'), '</r>']) stream.emit('data', chunk);
  stream.emit('end');
  stream.emit('close');
  expect([(await reading).valueOf('/r'), stream.eventNames()]).toEqual(['é', ['error']]);
});

test('a stream that is paused is resumed, and paused again between records', async () => {
  const stream = withoutIterator().pause();
  stream.write('<r><a/>');
  const records = reader.streamElements(stream, '//a');
  await records.next();
  stream.write('<a/>');
  await tick();
  expect(stream.readableLength).toBe(4);
  await records.return();
  expect(stream.destroyed).toBe(true);
});

test.for([
  ['fails', (stream) => stream.destroy(new Error('cable')), /cable/],
  ['closes early, even after a whole root', (stream) => stream.destroy(), /closed before its end/],
])('a stream that %s is an error', async ([, end, message]) => {
  const stream = withoutIterator();
  const reading = reader.readStream(stream);
  stream.write('<r/>');
  await tick();
  end(stream);
  await expect(reading).rejects.toMatchObject({ code: 'READ_FAILED', message: expect.stringMatching(message) });
  await expect(reader.readStream(stream)).rejects.toMatchObject({ code: 'READ_FAILED' });
});

test('a fault or an abort closes it', async () => {
  const [broken, silent, controller] = [withoutIterator(), withoutIterator(), new AbortController()];
  const outcomes = Promise.allSettled([reader.readStream(broken), reader.readStream(silent, controller.signal)]);
  broken.write('<r></x>');
  controller.abort();
  expect((await outcomes).map(({ reason }) => reason.code)).toEqual(['NOT_WELL_FORMED', 'ABORTED']);
  expect([broken.destroyed, silent.destroyed]).toEqual([true, true]);
});

test('a stream may know only data, end and error', async () => {
  const listeners = { data: [], end: [], error: [] };
  const reading = reader.readStream({ on: (event, listener) => listeners[event].push(listener) });
  listeners.data[0]('<r/>');
  listeners.end[0]();
  expect((await reading).valueOf('name(*)')).toBe('r');
});
