import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { withLock } from '../../src/files/lock.ts';
import { temporaryName } from '../../src/files/temporary-file.ts';
import { existing, systemError, text } from './support.js';

afterEach(() => vi.restoreAllMocks());

const LOCK = '.dom4ts-a.xml.lock';
// The work is a generator that yields its pauses, so these tests pass over them, and choose who runs when.
const pausesOf = (work) => [...work].reduce((sum, pause) => sum + pause, 0);

test('a lock names the temporary file of its owner, and is gone afterwards', () => {
  const { folder, file } = existing();
  const name = temporaryName();
  expect(withLock(file, name, () => text(join(folder, LOCK))).next()).toEqual({ done: true, value: name });
  expect(fs.readdirSync(folder)).toEqual(['a.xml']);
});

test("a stale lock is broken after three seconds, and its owner's temporary file goes too", () => {
  const { folder, file } = existing();
  const crashed = temporaryName();
  fs.writeFileSync(join(folder, crashed), '<half');
  fs.writeFileSync(join(folder, LOCK), crashed);
  expect(pausesOf(withLock(file, temporaryName(), () => {}))).toBe(3000);
  expect(fs.readdirSync(folder)).toEqual(['a.xml']);
});

test('a lock cannot have any other file removed', () => {
  const { folder, file } = existing();
  fs.writeFileSync(join(folder, LOCK), 'a.xml');
  pausesOf(withLock(file, temporaryName(), () => {}));
  expect(fs.readdirSync(folder)).toEqual(['a.xml']);
});

test('a crash while a lock was being broken is survived too', () => {
  const { folder, file } = existing();
  for (const name of [LOCK, `${LOCK}.break`]) fs.writeFileSync(join(folder, name), '');
  expect(pausesOf(withLock(file, temporaryName(), () => {}))).toBe(6000);
  expect(fs.readdirSync(folder)).toEqual(['a.xml']);
});

test('a lock that cannot be removed does not stop the work', () => {
  const { folder, file } = existing();
  fs.writeFileSync(join(folder, LOCK), '');
  vi.spyOn(fs, 'unlinkSync').mockImplementation(() => {
    throw systemError('EPERM');
  });
  const action = vi.fn();
  pausesOf(withLock(file, temporaryName(), action));
  expect(action).toHaveBeenCalledOnce();
});

test('of those that find one stale lock, only one runs at a time', () => {
  const order = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(1, 2, 299, 300)), { maxLength: 4 });
  const property = fc.property(order, (turns) => {
    const { folder, file } = existing();
    fs.writeFileSync(join(folder, LOCK), '');
    const events = [];
    const waiters = [0, 1, 2].map((self) =>
      withLock(file, temporaryName(), () => {
        events.push('in');
        // The others go on while this one holds the lock, though not for long enough to find it stale.
        if (events.length === 1) waiters.forEach((other, i) => i !== self && advance(other, 20));
        events.push('out');
      }),
    );
    const advance = (waiter, pauses) => Array.from({ length: pauses }, () => waiter.next());
    waiters.forEach((waiter) => advance(waiter, 295));
    for (const [who, pauses] of turns) advance(waiters[who], pauses);
    waiters.forEach(pausesOf);
    expect(events.join(' ')).toBe('in out in out in out');
    expect(fs.readdirSync(folder)).toEqual(['a.xml']);
  });
  fc.assert(property, { numRuns: 10 });
});
