import type { Pausing } from './pauses.js';

/** The code of an error from the operating system, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string {
  return (error as { code?: string } | null)?.code ?? '';
}

/**
 * Tries `work` again, for a bounded time, while it fails with `EPERM` or `EBUSY`. On Windows and its network shares,
 * those mostly mean that a virus scanner or an indexer has the file open for a moment.
 */
export function* retryingWhileBusy<T>(work: () => Pausing<T>): Pausing<T> {
  // Elsewhere they mostly last, as for a file that is mounted by itself.
  const longestPause = process.platform === 'win32' ? 1024 : 128;
  for (let pause = 1; ; pause *= 2) {
    try {
      return yield* work();
    } catch (error) {
      if (pause > longestPause || !['EPERM', 'EBUSY'].includes(systemCodeOf(error))) throw error;
    }
    yield pause;
  }
}

/** For tidying up, whose failure must not hide the outcome of the work. */
export function ignoringErrors(action: () => void): void {
  try {
    action();
  } catch {
    // Nothing can be done about it.
  }
}
