import { CONTENT_KEY } from '../../json/options.js';
import { groupBy } from '../../plain-data/records.js';
import { simpleBuiltIn } from '../../xsd/built-ins.js';
import {
  admitsQNames,
  isUntyped,
  type AttributeUse,
  type SimpleType,
  type Type,
  type Wildcard,
} from '../../xsd/components.js';
import { expanded, nameFrom, type Name } from '../../xsd/names.js';
import { TEXT_KEY } from '../conversion/keys.js';
import { Automaton } from './content/automaton.js';
import { ChildProperties, type ChildProperty } from './content/child-properties.js';

interface AttributeProperty extends AttributeUse {
  readonly key: string;
}

/** The attributes or the children of a type, by name and by key. */
class PropertyTable<T extends { readonly key: string; readonly name: Name | null }> {
  readonly byKey: ReadonlyMap<string, T>;
  private readonly byLocal: ReadonlyMap<string, readonly T[]>;

  constructor(
    readonly list: readonly T[],
    private readonly mark: string,
  ) {
    this.byKey = new Map(list.map((member) => [member.key, member]));
    this.byLocal = groupBy(list, ({ name }) => name?.local ?? '');
  }

  find(uri: string, local: string): T | undefined {
    const candidates = this.byLocal.get(local);
    if (candidates !== undefined) for (const member of candidates) if (member.name!.uri === uri) return member;
    return undefined;
  }

  /** The key for any name, declared or not. One in the namespace `around` needs no more than its local name. */
  keyOf(name: Name, around: string): string {
    const isShort = name.uri === around && !this.byKey.has(this.mark + name.local);
    return this.find(name.uri, name.local)?.key ?? this.mark + (isShort ? name.local : expanded(name));
  }

  /** The inverse of `keyOf`. */
  nameOf(key: string, around: string): Name {
    return this.byKey.get(key)?.name ?? nameFrom(key.slice(this.mark.length), around);
  }
}

/**
 * How the elements of one type stand as data. Reading, writing and describing all go by it. A type with the attribute
 * `id` and the content `(name, tag*)` has the properties `'@id'`, `name` and `tag`, of which the last is an array.
 */
export class TypeBinding {
  readonly attributes: PropertyTable<AttributeProperty>;
  readonly anyAttribute: Wildcard | null;
  /** The attributes that are a problem or have a value when absent. */
  readonly expectedAttributes: readonly AttributeProperty[];
  readonly children: PropertyTable<ChildProperty>;
  /** The keys that are there even as empty arrays, when children are grouped by name. */
  readonly arrayKeys: readonly string[];
  /** The properties that have a `min`. */
  readonly needed: readonly ChildProperty[];
  /** An `all` with `minOccurs="0"`, whose needed properties count only if there is a child at all. */
  readonly isOptionalAll: boolean;
  /** The type of the text, where there can be no children. */
  readonly text: SimpleType | null;
  readonly isMixed: boolean;
  /** Whether the value is that of the text alone, with no object around it. */
  readonly isPlain: boolean;
  /** Whether the content is a `#content` list. */
  readonly hasContentList: boolean;
  /** Whether `children.list` is an order that always serves. */
  readonly hasFixedOrder: boolean;
  readonly isUntyped: boolean;
  /** Whether an attribute or the text can be a QName. */
  readonly canHoldQNames: boolean;
  /** The keys that text and children can have. */
  readonly contentKeys: ReadonlySet<string>;
  private readonly makeAutomaton: () => Automaton;
  private madeAutomaton: Automaton | undefined;

  constructor(type: Type, ordered: boolean) {
    const complex = type.kind === 'complex' ? type : null;
    const given = complex?.particle ?? null;
    this.isOptionalAll = given?.term.kind === 'all' && given.min === 0;
    const properties = new ChildProperties(given && this.isOptionalAll ? { ...given, min: 1 } : given);
    const named = properties.list.filter((property) => property.name !== null).sort((a, b) => a.index - b.index);
    keysFor(named.map((property) => property.name!)).forEach((key, i) => (named[i].key = key));
    const uses = complex?.attributes ?? [];
    const fields = keysFor(uses.map((use) => use.name)).map((key, i) => ({ ...uses[i], key: `@${key}` }));
    this.attributes = new PropertyTable(fields, '@');
    this.anyAttribute = complex?.anyAttribute ?? null;
    this.expectedAttributes = fields.filter(({ isRequired, constraint }) => isRequired || constraint !== null);
    this.children = new PropertyTable(properties.list, '');
    this.arrayKeys = properties.list.filter(({ name, max }) => name !== null && max > 1).map(({ key }) => key);
    this.needed = properties.list.filter(({ min }) => min > 0);
    this.isMixed = complex?.isMixed ?? false;
    const isTextOnly = this.isMixed && properties.list.length === 0;
    this.text = type.kind === 'simple' ? type : (type.text ?? (isTextOnly ? simpleBuiltIn('string') : null));
    this.isPlain = this.text !== null && fields.length === 0 && this.anyAttribute === null;
    this.hasFixedOrder = properties.hasFixedOrder;
    this.hasContentList = ordered && this.text === null && (this.isMixed || !properties.hasFixedOrder);
    this.isUntyped = isUntyped(type);
    const valueTypes = [...fields.map((field) => field.type), ...(this.text === null ? [] : [this.text])];
    this.canHoldQNames = this.anyAttribute !== null || valueTypes.some(admitsQNames);
    const hasText = this.text !== null || this.isUntyped || (this.isMixed && !this.hasContentList);
    this.contentKeys = new Set([
      ...(hasText ? [TEXT_KEY] : []),
      ...(this.hasContentList ? [CONTENT_KEY] : this.children.byKey.keys()),
    ]);
    this.makeAutomaton = () => new Automaton(given, properties);
  }

  get automaton(): Automaton {
    return (this.madeAutomaton ??= this.makeAutomaton());
  }
}

/** Of names that differ only by namespace, the one in none, or else the first, keeps its local name as its key. */
function keysFor(names: readonly Name[]): string[] {
  const owners = new Map<string, Name>();
  for (const name of names) if (name.uri === '' || !owners.has(name.local)) owners.set(name.local, name);
  return names.map((name) => (owners.get(name.local) === name ? name.local : expanded(name)));
}
