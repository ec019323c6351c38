import type { Node } from '../../../index.js';
import type { MappingProblemCode } from '../../../plain-data/errors.js';
import { childKey, type Key } from '../../../plain-data/keys.js';
import type { Problems } from '../../../plain-data/problems.js';
import { ANY_KEY, CONTENT_KEY, pointTo, tagOf } from '../names.js';
import { admits, type ElementDeclaration, type Wildcard } from '../schema/components.js';
import type { State } from './automaton.js';
import type { Layout } from './layout.js';
import type { Slot } from './slots.js';

const MOST_NAMED = 8;

/** Follows the children of one element through its content model, in reading and in writing, and notes what does not fit. */
export class Cursor {
  /** What took the last child. */
  term!: ElementDeclaration | Wildcard;
  /** `null` once a child was out of place. From there on, names alone decide. */
  private state: State | null;
  private readonly counts: number[] = [];
  private hasFault = false;
  /** It is reported only if no missing or surplus child explains it. */
  private misplaced: Parameters<Problems['add']> | null = null;

  constructor(
    private readonly layout: Layout,
    private readonly problems: Problems,
    private readonly key: Key,
    private readonly owner: Node | null,
  ) {
    this.state = layout.automaton.start;
  }

  /** The slot of the next child, or `null` if it has none. `place` is its key, where its name does not tell that. */
  next(uri: string, local: string, node: Node | null, place: Key | null): Slot | null {
    const { children, automaton } = this.layout;
    const named = children.find(uri, local);
    const move = this.state && automaton.move(this.state, named, uri);
    const hasRoom = named !== undefined && (this.counts[named.index] ?? 0) < named.max;
    const term =
      move === null
        ? this.byName(named, hasRoom, uri)
        : hasRoom
          ? (move.declaration ?? move.wildcard)
          : (move.wildcard ?? move.declaration);
    if (term === undefined) {
      const message = `The schema has no place for ${tagOf({ uri, local })} here${this.adviceOn(local)}`;
      return this.fail('UNEXPECTED', message, place ?? childKey(this.key, local), node);
    }
    const slot = term.kind === 'element' ? named! : children.byKey.get(ANY_KEY)!;
    if (slot.min > 0 || slot.max !== Infinity) {
      const count = (this.counts[slot.index] = (this.counts[slot.index] ?? 0) + 1);
      if (count > slot.max) {
        const message = `The schema allows ${labelOf(slot)} at most ${times(slot.max)}`;
        return count > slot.max + 1
          ? null
          : this.fail('UNEXPECTED', message, place ?? childKey(this.key, slot.key), node);
      }
    }
    if (move === null && this.state !== null) {
      const message = `<${local}> cannot stand here${this.expectation(this.state)}`;
      this.misplaced = ['UNEXPECTED', message, place ?? childKey(this.key, slot.key), node];
    }
    this.state = move?.state ?? null;
    this.term = term;
    return slot;
  }

  finish(): void {
    const { layout, state } = this;
    if (state === layout.automaton.start && layout.isAllOrNothing) return;
    for (const slot of layout.needed) {
      const count = this.counts[slot.index] ?? 0;
      if (count >= slot.min) continue;
      const message = `The schema requires ${labelOf(slot)}${slot.min === 1 ? '' : ` ${times(slot.min)}, but found ${count}`}`;
      this.fail('MISSING', message, childKey(this.key, layout.isListed ? CONTENT_KEY : slot.key), this.owner);
    }
    if (this.hasFault) return;
    if (state === null) this.problems.add(...this.misplaced!);
    else if (!state.canEnd)
      this.fail('MISSING', `The content ends too early${this.expectation(state)}`, this.key, this.owner);
  }

  private byName(named: Slot | undefined, hasRoom: boolean, uri: string): ElementDeclaration | Wildcard | undefined {
    const [declaration] = named?.terms ?? [];
    const wildcards = [...(this.layout.children.byKey.get(ANY_KEY)?.terms ?? [])];
    return hasRoom ? declaration : (declaration ?? wildcards.find((term) => admits(term as Wildcard, uri)));
  }

  private adviceOn(local: string): string {
    const namesake = this.layout.children.list.find(({ name }) => name?.local === local)?.name;
    if (namesake == null) return this.state === null ? '' : this.expectation(this.state);
    return pointTo(namesake);
  }

  private expectation(state: State): string {
    const labels = this.layout.automaton.expected(state).map(labelOf);
    if (labels.length === 0) return ': expected no further element';
    const more = labels.length > MOST_NAMED ? [`one of ${labels.length - MOST_NAMED} others`] : [];
    return `: expected ${[...labels.slice(0, MOST_NAMED), ...more].join(' or ')}`;
  }

  private fail(code: MappingProblemCode, message: string, key: Key, node: Node | null): null {
    this.hasFault = true;
    this.problems.add(code, message, key, node);
    return null;
  }
}

function labelOf({ name }: Slot): string {
  return name === null ? 'an element for its wildcard' : `<${name.local}>`;
}

function times(count: number): string {
  return count === 1 ? 'once' : `${count} times`;
}
