// What a content model comes to as data: which names it has, how often each occurs, and whether their order is fixed.
import { descend, type Descent } from '../../../plain-data/descent.js';
import { MappingException } from '../../../plain-data/errors.js';
import { isGroup, type ElementDeclaration, type Particle, type Wildcard } from '../../../xsd/components.js';
import { expanded, type Name } from '../../../xsd/names.js';
import { ANY_KEY } from '../../conversion/keys.js';

// Groups that each refer twice to the one before grow to any size in a few lines.
const MOST_PARTICLES = 200_000;

/** The children of one name, or all those that wildcards admit. */
export interface ChildProperty {
  key: string;
  /** `null` for the wildcards. */
  readonly name: Name | null;
  /** One name can be declared in several places of a model, with one type but not always one default. */
  readonly terms: Set<ElementDeclaration | Wildcard>;
  /** Its place among the properties as the model first names them. */
  readonly index: number;
  min: number;
  max: number;
}

type Counts = Map<ChildProperty, { min: number; max: number }>;

export class ChildProperties {
  /** If `hasFixedOrder`, in an order in which the children can always be written. */
  readonly list: readonly ChildProperty[];
  /** Whether no two names can occur in both orders, so that grouping by name loses nothing. */
  readonly hasFixedOrder: boolean;
  private readonly byName = new Map<string, ChildProperty>();
  private size = 0;
  private interleaves = false;
  private hasRepeatedName = false;

  constructor(particle: Particle | null) {
    if (particle !== null)
      for (const [property, counts] of descend(this.count(particle, null))) Object.assign(property, counts);
    const named = [...this.byName.values()];
    const sorted = this.interleaves ? null : this.hasRepeatedName ? this.sorted(named, particle!) : named;
    this.list = sorted ?? named;
    this.hasFixedOrder = sorted !== null;
  }

  of(term: ElementDeclaration | Wildcard): ChildProperty {
    const name = term.kind === 'element' ? term.name : null;
    const id = name === null ? ANY_KEY : expanded(name);
    let property = this.byName.get(id);
    if (property === undefined) {
      property = { key: id, name, terms: new Set(), index: this.byName.size, min: 0, max: 0 };
      this.byName.set(id, property);
    }
    return property;
  }

  /** With `earlier`, it also notes for each property those that can come before it. */
  private *count(
    { min, max, term }: Particle,
    earlier: Map<ChildProperty, Set<ChildProperty>> | null,
  ): Descent<Counts> {
    if (earlier === null && ++this.size > MOST_PARTICLES) {
      const message = `The groups of one content model expand to more than ${MOST_PARTICLES} particles`;
      throw new MappingException('UNSUPPORTED_XSD', message);
    }
    let counts: Counts;
    if (isGroup(term)) {
      const parts: Counts[] = [];
      for (const particle of term.particles) parts.push(yield this.count(particle, earlier));
      if (earlier !== null && term.kind === 'sequence') noteOrder(parts, earlier);
      counts = term.kind === 'choice' ? either(parts) : together(parts);
    } else {
      const property = this.of(term);
      this.hasRepeatedName ||= property.terms.size > 0;
      property.terms.add(term);
      counts = new Map([[property, { min: 1, max: 1 }]]);
    }
    this.interleaves ||= max > 1 && counts.size > 1;
    if (min === 1 && max === 1) return counts;
    for (const each of counts.values()) {
      each.min = min && each.min && each.min * min;
      each.max *= max;
    }
    return counts;
  }

  /** `null` if the order has a cycle, as in `a, b, a`. */
  private sorted(properties: readonly ChildProperty[], particle: Particle): ChildProperty[] | null {
    const earlier = new Map(properties.map((property) => [property, new Set<ChildProperty>()]));
    descend(this.count(particle, earlier));
    const sorted: ChildProperty[] = [];
    while (earlier.size > 0) {
      const next = properties.find((property) => earlier.get(property)?.size === 0);
      if (next === undefined) return null;
      sorted.push(next);
      earlier.delete(next);
      for (const others of earlier.values()) others.delete(next);
    }
    return sorted;
  }
}

function noteOrder(parts: readonly Counts[], earlier: Map<ChildProperty, Set<ChildProperty>>): void {
  const seen = new Set<ChildProperty>();
  for (const part of parts) {
    for (const property of part.keys())
      for (const other of seen) if (other !== property) earlier.get(property)!.add(other);
    for (const property of part.keys()) seen.add(property);
  }
}

function together(parts: readonly Counts[]): Counts {
  return merged(
    parts,
    (a, b) => a + b,
    (a, b) => a + b,
  );
}

function either(parts: readonly Counts[]): Counts {
  const inAll = new Set([...(parts[0]?.keys() ?? [])].filter((property) => parts.every((part) => part.has(property))));
  const counts = merged(parts, Math.min, Math.max);
  for (const [property, each] of counts) if (!inAll.has(property)) each.min = 0;
  return counts;
}

type Combine = (a: number, b: number) => number;

/** The largest part takes in the others, so that deep nesting copies little. */
function merged(parts: readonly Counts[], mins: Combine, maxes: Combine): Counts {
  const [largest = new Map(), ...others] = parts.toSorted((a, b) => b.size - a.size);
  for (const [property, each] of others.flatMap((part) => [...part])) {
    const known = largest.get(property);
    largest.set(
      property,
      known === undefined ? each : { min: mins(known.min, each.min), max: maxes(known.max, each.max) },
    );
  }
  return largest;
}
