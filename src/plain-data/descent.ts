/** A recursive function that writes `yield inner(…)` where it would call itself, and so needs no call stack. */
export type Descent<T> = Generator<Descent<T>, T, T>;

/** Runs a descent to its end, however deep it goes. */
export function descend<T>(start: Descent<T>): T {
  const open = [start];
  let result: T | undefined;
  while (open.length > 0) {
    const step = open[open.length - 1].next(result as T);
    if (step.done) {
      open.pop();
      result = step.value;
    } else {
      open.push(step.value);
    }
  }
  return result as T;
}
