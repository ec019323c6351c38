import type { Particle } from './dtd.js';

/** A point in a content model. With a name, it takes that element; without, it leads on for free. */
interface Point {
  readonly id: number;
  readonly name: string | null;
  readonly next: Point[];
}

/** All the points that the children so far may have reached. */
export interface ModelState {
  readonly points: readonly Point[];
  readonly isFinal: boolean;
  readonly moves: Map<string, ModelState | null>;
}

// A model may have exponentially many states, so only so many are remembered.
const MAX_STATES = 2000;

/** Matches children against a content model, deterministic or not. States are worked out as they are reached. */
export class ContentAutomaton {
  readonly start: ModelState;
  private count = 0;
  private readonly end = this.point(null, []);
  private readonly states = new Map<string, ModelState>();

  constructor(particle: Particle) {
    this.start = this.stateFrom([this.build(particle, this.end)]);
  }

  /** The state after a child called `name`, or `null` if it cannot come now. */
  move(state: ModelState, name: string): ModelState | null {
    const known = state.moves.get(name);
    if (known !== undefined) return known;
    const reached = state.points.flatMap((point) => (point.name === name ? point.next : []));
    const next = reached.length === 0 ? null : this.stateFrom(reached);
    if (this.states.size < MAX_STATES) state.moves.set(name, next);
    return next;
  }

  private point(name: string | null, next: Point[]): Point {
    return { id: this.count++, name, next };
  }

  /** The point from which `particle` leads to `after`. */
  private build(particle: Particle, after: Point): Point {
    const { repeat } = particle;
    const exit = repeat === '*' || repeat === '+' ? this.point(null, [after]) : after;
    let entry: Point;
    if (particle.kind === 'name') entry = this.point(particle.name, [exit]);
    else if (particle.kind === 'choice')
      entry = this.point(
        null,
        particle.parts.map((part) => this.build(part, exit)),
      );
    else entry = particle.parts.reduceRight((next, part) => this.build(part, next), exit);
    if (exit !== after) exit.next.push(entry);
    return repeat === '*' || repeat === '?' ? this.point(null, [entry, after]) : entry;
  }

  private stateFrom(from: readonly Point[]): ModelState {
    const reached = new Set(from);
    for (const point of reached) if (point.name === null) for (const next of point.next) reached.add(next);
    const points = [...reached].filter((point) => point.name !== null).sort((a, b) => a.id - b.id);
    const isFinal = reached.has(this.end);
    const key = `${isFinal} ${points.map((point) => point.id)}`;
    const state = this.states.get(key) ?? { points, isFinal, moves: new Map() };
    if (this.states.size < MAX_STATES) this.states.set(key, state);
    return state;
  }
}
