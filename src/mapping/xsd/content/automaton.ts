// Tells which particle of a content model takes each child. States are made as documents reach them.
// In `(a, b?, c)`, the child `a` leads from the start to the state {a}. From there `b` leads to {b} and `c` to {c},
// where the content can end. Any other child leads nowhere.
import {
  admits,
  isGroup,
  type ElementDeclaration,
  type Particle,
  type Term,
  type Wildcard,
} from '../../../xsd/components.js';
import type { ChildProperty, ChildProperties } from './child-properties.js';

// Up to this many copies, `maxOccurs="3"` is written out and so exact. More count as unbounded here, and the
// properties' totals hold them in check.
const MOST_COPIES = 16;
// Documents can bring any number of namespaces to a wildcard.
const MOST_REMEMBERED = 1000;

/** A particle at one place in the model, with its counts reduced to "may be absent" and "may repeat". */
interface Position {
  readonly id: number;
  readonly term: Term;
  readonly parent: Position | null;
  readonly index: number;
  readonly children: Position[];
  readonly repeats: boolean;
  /** How often particles below it may still be copied. */
  readonly copies: number;
  isEmptiable: boolean;
}

export interface State {
  readonly id: number;
  /** Where the last child may have stood; none at the start. */
  readonly positions: readonly Position[];
  readonly canEnd: boolean;
  /** By the property of a declared name, or the namespace of another. */
  readonly moves: Map<ChildProperty | string, Move | null>;
}

interface Move {
  readonly state: State;
  readonly declaration: ElementDeclaration | undefined;
  readonly wildcard: Wildcard | undefined;
}

export class Automaton {
  readonly start: State;
  private readonly root: Position;
  private readonly states = new Map<string, State>();

  constructor(
    particle: Particle | null,
    private readonly properties: ChildProperties,
  ) {
    this.root = expand(particle ?? { min: 1, max: 1, term: { kind: 'sequence', particles: [] } });
    this.start = this.stateAt([]);
  }

  /** Where a child leads that is in the namespace `uri`, and has the name of `property` if that is given. */
  move(state: State, property: ChildProperty | undefined, uri: string): Move | null {
    let move = state.moves.get(property ?? uri);
    if (move !== undefined) return move;
    const takers = this.after(state).filter(({ term }) =>
      term.kind === 'wildcard' ? admits(term, uri) : property?.terms.has(term as ElementDeclaration),
    );
    const terms = takers.sort((a, b) => a.id - b.id).map(({ term }) => term);
    const declaration = terms.find((term) => term.kind === 'element');
    const wildcard = terms.find((term) => term.kind === 'wildcard');
    move = takers.length === 0 ? null : { state: this.stateAt(takers), declaration, wildcard };
    if (property !== undefined || state.moves.size < MOST_REMEMBERED) state.moves.set(property ?? uri, move);
    return move;
  }

  /** The properties that can come next. */
  expected(state: State): ChildProperty[] {
    const properties = this.after(state).map(({ term }) => this.properties.of(term as ElementDeclaration | Wildcard));
    return [...new Set(properties)].sort((a, b) => a.index - b.index);
  }

  private stateAt(positions: readonly Position[]): State {
    const key = positions.map(({ id }) => id).join();
    if (!this.states.has(key)) {
      const canEnd = positions.length === 0 ? this.root.isEmptiable : leave(positions, new Set()).has(this.root);
      this.states.set(key, { id: this.states.size, positions, canEnd, moves: new Map() });
    }
    return this.states.get(key)!;
  }

  /** The elements and wildcards that can take the next child. */
  private after({ positions }: State): Position[] {
    const entered = new Set(positions.length === 0 ? [this.root] : []);
    leave(positions, entered);
    // The set grows during the loop.
    for (const position of entered) enterFrom(position, 0, entered);
    return [...entered].filter(({ term }) => !isGroup(term));
  }
}

/** The particles that can end with one of `positions`. Those that can begin after it are added to `entered`. */
function leave(positions: readonly Position[], entered: Set<Position>): Set<Position> {
  const left = new Set(positions);
  for (const position of left) {
    const { parent, index, repeats } = position;
    if (repeats) entered.add(position);
    if (parent === null) continue;
    if (parent.term.kind !== 'sequence' || enterFrom(parent, index + 1, entered)) left.add(parent);
  }
  return left;
}

/** Adds the children that can come first from `index` on, and says whether all of them can be passed over. */
function enterFrom({ term, children }: Position, index: number, entered: Set<Position>): boolean {
  for (let i = index; i < children.length; i++) {
    entered.add(children[i]);
    if (term.kind === 'sequence' && !children[i].isEmptiable) return false;
  }
  return true;
}

function expand(top: Particle): Position {
  const positions: Position[] = [];
  const add = (given: Particle, parent: Position | null): void => {
    const allowed = parent?.copies ?? MOST_COPIES;
    const count = given.max === Infinity ? given.min : given.max;
    const isCopied = count > 1 && count <= allowed;
    const { min, max, term } = isCopied ? copied(given, count) : given;
    const position: Position = {
      id: positions.length,
      term,
      parent,
      index: parent?.children.length ?? 0,
      children: [],
      // `all` is taken for a repeated choice; the properties' totals do the rest.
      repeats: max > 1 || term.kind === 'all',
      copies: isCopied ? allowed / count : allowed,
      isEmptiable: min === 0,
    };
    positions.push(position);
    parent?.children.push(position);
  };
  add(top, null);
  for (const position of positions)
    if (isGroup(position.term)) for (const each of position.term.particles) add(each, position);
  for (const position of positions.toReversed()) {
    const { term, children } = position;
    const isEmptiable = (child: Position): boolean => child.isEmptiable;
    if (isGroup(term))
      position.isEmptiable ||= children.every(isEmptiable) || (term.kind === 'choice' && children.some(isEmptiable));
  }
  return positions[0];
}

function copied({ min, max, term }: Particle, count: number): Particle {
  const particles = Array.from({ length: count }, (_, i) => ({
    min: i < min ? 1 : 0,
    max: max === Infinity && i === count - 1 ? Infinity : 1,
    term,
  }));
  return { min: 1, max: 1, term: { kind: 'sequence', particles } };
}
