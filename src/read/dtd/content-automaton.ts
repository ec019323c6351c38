import type { Particle } from './dtd.js';

/** A point in a content model. With a name, it takes that element; without, it leads on for free. */
interface Point {
  readonly id: number;
  readonly name: string | null;
  readonly next: Point[];
}

/** All the points that the children so far may have reached. */
export interface ModelState {
  /** For each name that may come next, where it leads. */
  readonly exits: ReadonlyMap<string, readonly Point[]>;
  readonly isFinal: boolean;
  readonly moves: Map<string, ModelState>;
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
    const reached = state.exits.get(name);
    if (reached === undefined) return null;
    const next = this.stateFrom(reached);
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
    const key = Array.from(reached, (point) => point.id)
      .sort()
      .join();
    const known = this.states.get(key);
    if (known !== undefined) return known;
    const exits = new Map<string, Point[]>();
    for (const { name, next } of reached) {
      if (name === null) next.forEach((point) => reached.add(point));
      else if (exits.has(name)) exits.get(name)!.push(next[0]);
      else exits.set(name, [next[0]]);
    }
    const state = { exits, isFinal: reached.has(this.end), moves: new Map() };
    if (this.states.size < MAX_STATES) this.states.set(key, state);
    return state;
  }
}
