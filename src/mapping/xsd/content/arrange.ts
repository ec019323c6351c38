// With `ordered: false`, data has lost the order of interleaved names. This finds one that the schema allows.
import type { Name } from '../names.js';
import type { State } from './automaton.js';
import type { Layout } from './layout.js';

// Counts that cannot be arranged would otherwise have every interleaving tried.
const TRIES_PER_CHILD = 50;
const LEAST_TRIES = 20_000;

/** The children of the queues in a valid order, or queue by queue if none is found. Each queue keeps its own order. */
export function arrange<T extends { readonly name: Name }>(queues: readonly (readonly T[])[], layout: Layout): T[] {
  const { automaton, children } = layout;
  const step = (state: State | undefined, { name }: T): State | undefined =>
    state && automaton.move(state, children.find(name.uri, name.local), name.uri)?.state;
  const plain = queues.flat();
  if (layout.isSortable || plain.reduce(step, automaton.start)?.canEnd) return plain;

  const taken = queues.map(() => 0);
  const remaining = (queue: number): number => queues[queue].length - taken[queue];
  const visited = new Set<string>();
  // The longest queue is tried first, which keeps pairs such as key and value in step.
  const visit = (state: State, queue: number): { state: State; queue: number; untried: number[] } => {
    const id = `${state.id} ${taken.join()}`;
    const open = visited.has(id) ? [] : [...queues.keys()].filter((each) => remaining(each) > 0);
    visited.add(id);
    return { state, queue, untried: open.sort((a, b) => remaining(a) - remaining(b) || b - a) };
  };
  const path = [visit(automaton.start, -1)];
  const order: T[] = [];
  while (path.length > 0 && visited.size < LEAST_TRIES + TRIES_PER_CHILD * plain.length) {
    const { state, queue, untried } = path[path.length - 1];
    if (order.length === plain.length && state.canEnd) return order;
    const next = untried.pop();
    if (next === undefined) {
      path.pop();
      if (order.pop() !== undefined) taken[queue]--;
      continue;
    }
    const after = step(state, queues[next][taken[next]]);
    if (after === undefined) continue;
    order.push(queues[next][taken[next]++]);
    path.push(visit(after, next));
  }
  return plain;
}
