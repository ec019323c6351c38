// The file beside a target in which new contents wait, and its removal if the process ends first.
import { builtin } from './builtins.js';
import { ignoringErrors } from './system-errors.js';

const NAME = /^\.dom4ts-[\da-f-]{36}\.tmp$/;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** The temporary files of the saves that are under way. Like signals, they belong to the whole process. */
const watched = new Set<string>();
let isListening = false;

export function temporaryName(): string {
  return `.dom4ts-${crypto.randomUUID()}.tmp`;
}

export function isTemporaryName(name: string): boolean {
  return NAME.test(name);
}

export function removeQuietly(path: string): void {
  ignoringErrors(() => builtin('node:fs').unlinkSync(path));
}

/** Runs `action`, and removes the file at `path` if a signal comes or the process exits meanwhile. */
export async function removingOnExit<T>(path: string, action: () => Promise<T>): Promise<T> {
  watched.add(path);
  listen(true);
  try {
    return await action();
  } finally {
    await deliverSignals(path);
    watched.delete(path);
    if (watched.size === 0) listen(false);
  }
}

function listen(isWanted: boolean): void {
  if (isListening === isWanted) return;
  isListening = isWanted;
  // Ours goes first and then steps aside, so that other listeners act as they would without it.
  const change = (isWanted ? process.prependListener : process.removeListener).bind(
    process,
  ) as NodeJS.EventEmitter['on'];
  for (const signal of SIGNALS) change(signal, onSignal);
  change('exit', removeWatched);
}

function onSignal(signal: NodeJS.Signals): void {
  removeWatched();
  listen(false);
  // With no other listener, the signal would have ended the process. Windows cannot send all that it can receive.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, process.platform === 'win32' ? 'SIGINT' : signal);
}

function removeWatched(): void {
  watched.forEach(removeQuietly);
}

/**
 * A signal that came during synchronous work is lost if its listener goes before the event loop has polled. Two calls
 * to the file system span a whole poll and, unlike timers, are not faked by test runners.
 */
async function deliverSignals(path: string): Promise<void> {
  const poll = (): Promise<void> => new Promise((resolve) => builtin('node:fs').access(path, () => resolve()));
  await poll();
  await poll();
}
