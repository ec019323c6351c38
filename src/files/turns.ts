// Makes this process's calls on one file run one after another, without ever letting two wait for each other.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { builtin } from './builtins.js';

interface Queue {
  running: Turn | null;
  /** Settles when all that has been queued is over. */
  end: Promise<unknown>;
}

interface Turn {
  readonly queue: Queue;
  /** The unfinished calls that its action has made, and presumably awaits. */
  readonly calls: Set<Turn>;
  /** The calls that go ahead during this turn, because it is waiting for them. */
  readonly guests: Queue;
}

const queues = new Map<string, Queue>();
let unfinished = 0;
let current: AsyncLocalStorage<Turn> | undefined;

/** Runs `action` after the earlier ones with the same key, except those that are themselves waiting for this call. */
export async function inTurn<T>(key: string, action: () => Promise<T>): Promise<T> {
  const context = (current ??= new (builtin('node:async_hooks').AsyncLocalStorage)());
  const caller = context.getStore();
  let queue = queues.get(key) ?? emptyQueue();
  queues.set(key, queue);
  while (caller !== undefined && waitsFor(queue.running, caller)) queue = queue.running!.guests;

  const turn: Turn = { queue, calls: new Set(), guests: emptyQueue() };
  const result = queue.end.then(() => context.run((queue.running = turn), action));
  const finish = (): void => {
    queue.running = null;
    caller?.calls.delete(turn);
    if (queues.get(key)?.end === end) queues.delete(key);
    // Until it is disabled, the storage slows down every promise in the process.
    if (--unfinished === 0) context.disable();
  };
  const end = (queue.end = result.then(finish, finish));
  caller?.calls.add(turn);
  unfinished++;
  return result;
}

function emptyQueue(): Queue {
  return { running: null, end: Promise.resolve() };
}

function waitsFor(first: Turn | null, goal: Turn): boolean {
  const awaited = new Set([first]);
  for (const turn of awaited) for (const call of turn?.calls ?? []) awaited.add(call.queue.running);
  return awaited.has(goal);
}
