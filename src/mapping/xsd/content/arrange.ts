// With `ordered: false`, data has lost the order of interleaved names. This finds one that the schema allows.
import type { Name } from '../../../xsd/names.js';
import type { TypeBinding } from '../type-binding.js';
import type { State } from './automaton.js';

// Counts that cannot be arranged would otherwise have every interleaving tried.
const TRIES_PER_CHILD = 50;
const LEAST_TRIES = 20_000;

interface Child {
  readonly name: Name;
}

/** The children of the queues in a valid order, or queue by queue if none is found. Each queue keeps its own order. */
export function arrange<T extends Child>(queues: readonly (readonly T[])[], binding: TypeBinding): T[] {
  const plain = queues.flat();
  if (binding.hasFixedOrder) return plain;
  const end = plain.reduce<State | undefined>(
    (state, child) => state && step(binding, state, child),
    binding.automaton.start,
  );
  return end?.canEnd ? plain : (new Search(queues, binding).run(plain.length) ?? plain);
}

function step({ automaton, children }: TypeBinding, state: State, { name }: Child): State | undefined {
  return automaton.move(state, children.find(name.uri, name.local), name.uri)?.state;
}

/** A depth-first search, which turns back as soon as a queue that has children left can no longer be reached. */
class Search<T extends Child> {
  private readonly taken: number[];
  private readonly visited = new Set<string>();
  private readonly reachable = new Map<State, Set<number>>();
  /** A child of each queue for each namespace in it. Only a wildcard's queue has several. */
  private readonly samples: readonly (readonly [number, T])[];

  constructor(
    private readonly queues: readonly (readonly T[])[],
    private readonly binding: TypeBinding,
  ) {
    this.taken = queues.map(() => 0);
    this.samples = queues.flatMap((children, queue) => [
      ...new Map(children.map((child) => [child.name.uri, [queue, child] as const])).values(),
    ]);
  }

  run(total: number): T[] | null {
    const { queues, taken, binding } = this;
    const { start } = binding.automaton;
    const path = [{ state: start, queue: -1, untried: this.options(start) }];
    const order: T[] = [];
    while (path.length > 0 && this.visited.size < LEAST_TRIES + TRIES_PER_CHILD * total) {
      const { state, queue, untried } = path[path.length - 1];
      if (order.length === total && state.canEnd) return order;
      const next = untried.pop();
      if (next === undefined) {
        path.pop();
        if (order.pop() !== undefined) taken[queue]--;
        continue;
      }
      const after = step(binding, state, queues[next][taken[next]]);
      if (after === undefined) continue;
      order.push(queues[next][taken[next]++]);
      path.push({ state: after, queue: next, untried: this.options(after) });
    }
    return null;
  }

  /** The queues to try, from the last to the first. The longest goes first, which keeps pairs in step. */
  private options(state: State): number[] {
    const id = `${state.id} ${this.taken.join()}`;
    if (this.visited.has(id)) return [];
    this.visited.add(id);
    const remaining = (queue: number): number => this.queues[queue].length - this.taken[queue];
    const open = [...this.queues.keys()].filter((queue) => remaining(queue) > 0);
    const reachable = this.reachableFrom(state);
    return open.every((queue) => reachable.has(queue)) ? open.sort((a, b) => remaining(a) - remaining(b) || b - a) : [];
  }

  private reachableFrom(start: State): Set<number> {
    let queues = this.reachable.get(start);
    if (queues !== undefined) return queues;
    this.reachable.set(start, (queues = new Set()));
    const states = new Set([start]);
    for (const state of states) {
      for (const [queue, child] of this.samples) {
        const after = step(this.binding, state, child);
        if (after === undefined) continue;
        queues.add(queue);
        states.add(after);
      }
    }
    return queues;
  }
}
