import type { Node } from '../../../index.js';
import type { MappingProblemCode } from '../../../plain-data/errors.js';
import { childKey, type Key } from '../../../plain-data/keys.js';
import type { Problems } from '../../../plain-data/problems.js';
import { namespaceHint, tagOf } from '../../../xsd/names.js';
import { ANY_KEY, CONTENT_KEY } from '../keys.js';
import { admits, type ElementDeclaration, type Wildcard } from '../../../xsd/components.js';
import type { State } from './automaton.js';
import type { TypeBinding } from '../type-binding.js';
import type { ChildProperty } from './child-properties.js';

const MOST_NAMED = 8;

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
  private hasProblem = false;
  /** It is reported only if no missing or surplus child explains it. */
  private misplaced: Parameters<Problems['add']> | null = null;

  constructor(
    private readonly binding: TypeBinding,
    private readonly problems: Problems,
    private readonly key: Key,
    private readonly owner: Node | null,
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
      return this.fail('UNEXPECTED', message, place ?? childKey(this.key, local), node);
    }
    const property = term.kind === 'element' ? named! : children.byKey.get(ANY_KEY)!;
    if (property.min > 0 || property.max !== Infinity) {
      const count = (this.counts[property.index] = (this.counts[property.index] ?? 0) + 1);
      if (count > property.max) {
        const message = `The schema allows ${labelOf(property)} at most ${times(property.max)}`;
        return count > property.max + 1
          ? null
          : this.fail('UNEXPECTED', message, place ?? childKey(this.key, property.key), node);
      }
    }
    if (move === null && this.state !== null) {
      const message = `<${local}> cannot stand here${this.expectation(this.state)}`;
      this.misplaced = ['UNEXPECTED', message, place ?? childKey(this.key, property.key), node];
    }
    this.state = move?.state ?? null;
    this.term = term;
    return property;
  }

  finish(): void {
    const { binding, state } = this;
    if (state === binding.automaton.start && binding.isOptionalAll) return;
    for (const property of binding.needed) {
      const count = this.counts[property.index] ?? 0;
      if (count >= property.min) continue;
      const counts = property.min === 1 ? '' : ` ${times(property.min)}, but found ${count}`;
      const message = `The schema requires ${labelOf(property)}${counts}`;
      this.fail(
        'MISSING',
        message,
        childKey(this.key, binding.hasContentList ? CONTENT_KEY : property.key),
        this.owner,
      );
    }
    if (this.hasProblem) return;
    if (state === null) this.problems.add(...this.misplaced!);
    else if (!state.canEnd)
      this.fail('MISSING', `The content ends too early${this.expectation(state)}`, this.key, this.owner);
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

  private fail(code: MappingProblemCode, message: string, key: Key, node: Node | null): null {
    this.hasProblem = true;
    this.problems.add(code, message, key, node);
    return null;
  }
}

function labelOf({ name }: ChildProperty): string {
  return name === null ? 'an element for its wildcard' : `<${name.local}>`;
}

function times(count: number): string {
  return count === 1 ? 'once' : `${count} times`;
}
