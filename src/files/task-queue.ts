// Makes this process's calls on one file run one after another, without ever letting two wait for each other.
//
//   editFile(a, () => editFile(b, ...))   while   editFile(b, () => editFile(a, ...))
//
// With plain queues each inner call would wait for the other outer one for ever. So a call that the running task is
// itself waiting for, directly or through other tasks, joins that task's nested queue and goes ahead.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { builtin } from './builtins.js';

interface Queue {
  running: Task | null;
  /** Settles when all that has been queued is over. */
  end: Promise<unknown>;
}

interface Task {
  readonly queue: Queue;
  /** The unfinished calls that its action has made, and presumably awaits. */
  readonly calls: Set<Task>;
  /** The calls that go ahead while this task runs, because it is waiting for them. */
  readonly nested: Queue;
}

const queues = new Map<string, Queue>();
let unfinished = 0;
let current: AsyncLocalStorage<Task> | undefined;

/** Runs `action` after the earlier ones with the same key, except those that are themselves waiting for this call. */
export async function enqueue<T>(key: string, action: () => Promise<T>): Promise<T> {
  const context = (current ??= new (builtin('node:async_hooks').AsyncLocalStorage)());
  const caller = context.getStore();
  let queue = queues.get(key) ?? emptyQueue();
  queues.set(key, queue);
  while (caller !== undefined && waitsFor(queue.running, caller)) queue = queue.running!.nested;

  const task: Task = { queue, calls: new Set(), nested: emptyQueue() };
  const result = queue.end.then(() => context.run((queue.running = task), action));
  const finish = (): void => {
    queue.running = null;
    caller?.calls.delete(task);
    if (queues.get(key)?.end === end) queues.delete(key);
    // Until it is disabled, the storage slows down every promise in the process.
    if (--unfinished === 0) context.disable();
  };
  const end = (queue.end = result.then(finish, finish));
  caller?.calls.add(task);
  unfinished++;
  return result;
}

function emptyQueue(): Queue {
  return { running: null, end: Promise.resolve() };
}

function waitsFor(first: Task | null, goal: Task): boolean {
  const awaited = new Set([first]);
  for (const task of awaited) for (const call of task?.calls ?? []) awaited.add(call.queue.running);
  return awaited.has(goal);
}
