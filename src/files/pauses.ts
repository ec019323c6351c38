// Work that waits now and then is written once, as a generator, and run with or without blocking.

/** Yields each time that it wants to wait, in milliseconds. */
export type Pausing<T> = Generator<number, T, void>;

export async function runPausing<T>(work: Pausing<T>): Promise<T> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    await new Promise((resolve) => setTimeout(resolve, step.value));
  }
}

export function runPausingSync<T>(work: Pausing<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, step.value);
  }
}
