import type { Node } from '../../../index.js';
import { CONTENT_KEY } from '../../../json/options.js';
import { childKey, type Key } from '../../../plain-data/keys.js';
import type { Problems } from '../../../plain-data/problems.js';
import { admits, type ElementDeclaration, type Wildcard } from '../../../xsd/components.js';
import { namespaceHint, tagOf } from '../../../xsd/names.js';
import { ANY_KEY } from '../../conversion/keys.js';
import type { TypeBinding } from '../type-binding.js';
import type { State } from './automaton.js';
import type { ChildProperty } from './child-properties.js';

const MOST_NAMED = 8;

type Problem = Parameters<Problems['add']>;

/**
 * Follows the children of one element through its content model, in reading and in writing, and notes what does not
 * fit.
 */
export class ContentMatcher {
  /** What took the last child. */
  term!: ElementDeclaration | Wildcard;
  /** `null` once a child was out of place. From there on, names alone decide. */
  private state: State | null;
  private readonly counts: number[] = [];
  /** Whether a name occurs too often or too seldom, which explains why the content model was left. */
  private hasWrongCount = false;
  private hasUnknownChild = false;
  /** The first child that the content model had no place for. */
  private misplaced: Problem | null = null;
  /** The children that come after one which they can only come before. Nothing else explains those. */
  private readonly outOfOrder: Problem[] = [];
  private previous: ChildProperty | null = null;

  constructor(
    private readonly binding: TypeBinding,
    private readonly problems: Problems,
    private readonly key: Key,
    private readonly owner: Node | null,
    /** Whether the data counts after a problem. Children beyond `maxOccurs` are then kept, where it has room. */
    private readonly isTolerant: boolean,
  ) {
    this.state = binding.automaton.start;
  }

  /**
   * The property of the next child, or `null` if it has none. `place` is its key, where its name does not tell that.
   */
  next(uri: string, local: string, node: Node | null, place: Key | null): ChildProperty | null {
    const { children, automaton } = this.binding;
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
      this.hasUnknownChild = true;
      this.problems.add('UNEXPECTED', message, place ?? childKey(this.key, local), node);
      return null;
    }
    const property = term.kind === 'element' ? named! : children.byKey.get(ANY_KEY)!;
    this.term = term;
    if (property.min > 0 || property.max !== Infinity) {
      const count = (this.counts[property.index] = (this.counts[property.index] ?? 0) + 1);
      if (count > property.max) return this.surplus(property, count, node, place);
    }
    if (move === null) this.noteMisplaced(property, local, node, place ?? childKey(this.key, property.key));
    this.state = move?.state ?? null;
    this.previous = property;
    return property;
  }

  finish(): void {
    const { binding, state, problems } = this;
    if (state === binding.automaton.start && binding.isOptionalAll) return;
    for (const property of binding.needed) {
      const count = this.counts[property.index] ?? 0;
      if (count >= property.min) continue;
      const counts = property.min === 1 ? '' : ` ${times(property.min)}, but found ${count}`;
      const key = childKey(this.key, binding.hasContentList ? CONTENT_KEY : property.key);
      problems.add('MISSING', `The schema requires ${labelOf(property)}${counts}`, key, this.owner);
      this.hasWrongCount = true;
    }
    if (state === null) {
      // The first child out of order is the same fault as the first that had no place.
      const found = this.hasWrongCount ? this.outOfOrder : [this.misplaced!, ...this.outOfOrder.slice(1)];
      for (const problem of found) problems.add(...problem);
    } else if (!state.canEnd && !this.hasWrongCount && (!this.hasUnknownChild || this.isTolerant)) {
      problems.add('MISSING', `The content ends too early${this.expectation(state)}`, this.key, this.owner);
    }
  }

  private surplus(property: ChildProperty, count: number, node: Node | null, place: Key | null): ChildProperty | null {
    this.hasWrongCount = true;
    const isKept = this.isTolerant && (property.max > 1 || property.name === null || this.binding.hasContentList);
    // A child that is lost is always named.
    if (count === property.max + 1 || (this.isTolerant && !isKept)) {
      const message = `The schema allows ${labelOf(property)} at most ${times(property.max)}`;
      this.problems.add('UNEXPECTED', message, place ?? childKey(this.key, property.key), node);
    }
    return isKept ? property : null;
  }

  private noteMisplaced(property: ChildProperty, local: string, node: Node | null, key: Key): void {
    const { state, previous, binding } = this;
    if (state !== null)
      this.misplaced = ['UNEXPECTED', `<${local}> cannot stand here${this.expectation(state)}`, key, node];
    const { list } = binding.children;
    if (binding.hasFixedOrder && previous !== null && list.indexOf(property) < list.indexOf(previous)) {
      this.outOfOrder.push(['UNEXPECTED', `<${local}> cannot stand after ${labelOf(previous)}`, key, node]);
    }
  }

  private byName(
    named: ChildProperty | undefined,
    hasRoom: boolean,
    uri: string,
  ): ElementDeclaration | Wildcard | undefined {
    const [declaration] = named?.terms ?? [];
    const wildcards = [...(this.binding.children.byKey.get(ANY_KEY)?.terms ?? [])];
    return hasRoom ? declaration : (declaration ?? wildcards.find((term) => admits(term as Wildcard, uri)));
  }

  private adviceOn(local: string): string {
    const similar = this.binding.children.list.find(({ name }) => name?.local === local)?.name;
    if (similar == null) return this.state === null ? '' : this.expectation(this.state);
    return namespaceHint(similar);
  }

  private expectation(state: State): string {
    const labels = this.binding.automaton.expected(state).map(labelOf);
    if (labels.length === 0) return ': expected no further element';
    const more = labels.length > MOST_NAMED ? [`one of ${labels.length - MOST_NAMED} others`] : [];
    return `: expected ${[...labels.slice(0, MOST_NAMED), ...more].join(' or ')}`;
  }
}

function labelOf({ name }: ChildProperty): string {
  return name === null ? 'an element for its wildcard' : `<${name.local}>`;
}

function times(count: number): string {
  return count === 1 ? 'once' : `${count} times`;
}
