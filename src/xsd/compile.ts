// Turns definitions into components, as the "XML Representation" sections of XML Schema Part 1 describe.
import { descend, type Descent } from '../plain-data/descent.js';
import { show } from '../plain-data/errors.js';
import { XS, XSI } from '../xml/uris.js';
import { anyType, builtInType, simpleBuiltIn } from './built-ins.js';
import {
  isGroup,
  placeholder,
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  type Group,
  type Particle,
  type Schema,
  type SimpleType,
  type Term,
  type Type,
  type Wildcard,
} from './components.js';
import type { SchemaSet } from './load.js';
import { expanded, type Name, type SymbolSpace } from './names.js';
import type { SchemaNode } from './schema-node.js';
import { FACETS, listOf, restricted, unionOf } from './simple-types.js';
import { isEncodedArray, itemTypeOf } from './soap-arrays.js';
import { substitutesFor } from './substitution.js';
import { SymbolSpaces } from './symbol-spaces.js';
import { intersection, union, wildcardOf } from './wildcards.js';

const GROUPS = ['sequence', 'choice', 'all'];
const ATTRIBUTES = ['attribute', 'attributeGroup', 'anyAttribute'];
// Values are read by recursion over their members.
const DEEPEST_UNION = 100;

/** A step that gives a `T`. It reaches other definitions through `once`, which keeps the call stack flat. */
type Step<T> = Generator<Descent<unknown>, T, unknown>;

interface Attributes {
  readonly uses: ReadonlyMap<string, AttributeUse>;
  readonly prohibited: ReadonlySet<string>;
  readonly wildcard: Wildcard | null;
}

/** The components of a loaded schema. It finds the faults that stand in its way, and not all that a schema can have. */
export function compile(schemas: SchemaSet): Schema {
  return descend<unknown>(new Compiler(new SymbolSpaces(schemas)).schema()) as Schema;
}

class Compiler {
  /** `null` while the component is being made. */
  private readonly made = new Map<SchemaNode, unknown>();
  private readonly declarations = new Map<SchemaNode, ElementDeclaration>();
  private readonly references: Particle[] = [];
  /** For each SOAP-encoded array, the name of the type of its items. */
  private readonly arrayItems = new Map<ElementDeclaration, Name>();

  constructor(private readonly definitions: SymbolSpaces) {}

  *schema(): Step<Schema> {
    const { definitions } = this;
    const elements = new Map(definitions.all('element').map((node) => [expanded(node.name()), this.element(node)]));
    const types = new Map<string, Type>();
    const attributes = new Map<string, AttributeUse>();
    for (const node of definitions.all('type')) types.set(expanded(node.name()), yield* this.type(node));
    for (const node of definitions.all('attribute')) attributes.set(expanded(node.name()), yield* this.attribute(node));
    // The map grows during the loop. An element's type waits until here, which is what ends a recursion.
    for (const [node, declaration] of this.declarations) declaration.type = yield* this.typeOfElement(node);
    for (const [item, name] of this.arrayItems) {
      item.type = (name.uri === XS ? builtInType(name.local) : types.get(expanded(name))) ?? item.type;
    }
    this.substitute();
    const own = definitions.all('type').filter(({ document }) => !document.isBuiltIn);
    return {
      elements,
      attributes,
      types,
      ownTypes: own.map((node) => types.get(expanded(node.name()))!),
      declarations: [...this.declarations.values()],
      prefixes: definitions.prefixes,
    };
  }

  private *once<T>(node: SchemaNode, make: () => Step<T>): Step<T> {
    const known = this.made.get(node);
    if (known === null) throw node.invalid(`the ${node.kind} ${show(node.token('name') ?? '')} is defined as itself`);
    if (known !== undefined) return known as T;
    this.made.set(node, null);
    const component = yield make();
    this.made.set(node, component);
    return component as T;
  }

  private referent(space: SymbolSpace, node: SchemaNode): SchemaNode {
    return this.definitions.find(space, node.required('ref'), node);
  }

  private element(node: SchemaNode): ElementDeclaration {
    let declaration = this.declarations.get(node);
    if (declaration === undefined) {
      node.allowOnly('simpleType', 'complexType');
      declaration = {
        kind: 'element',
        name: node.name(),
        documentation: node.documentation(),
        source: node,
        type: anyType(),
        isAbstract: node.flag('abstract') ?? false,
        isNillable: node.flag('nillable') ?? false,
        blocked: node.blocked(),
        constraint: node.valueConstraint(),
      };
      this.declarations.set(node, declaration);
    }
    return declaration;
  }

  private typeOfElement(node: SchemaNode): Step<Type> {
    return this.once(node, () => this.ownOrHeadType(node));
  }

  private *ownOrHeadType(node: SchemaNode): Step<Type> {
    const head = this.headOf(node);
    const inherited = head === null ? anyType() : yield* this.typeOfElement(head);
    return (yield* this.givenType(node, 'type')) ?? inherited;
  }

  private headOf(node: SchemaNode): SchemaNode | null {
    const [head, second] = node.tokens('substitutionGroup') ?? [];
    if (second !== undefined) throw node.unsupported('A substitutionGroup with several heads');
    return head === undefined ? null : this.definitions.find('element', head, node);
  }

  private substitute(): void {
    const members = new Map<ElementDeclaration, ElementDeclaration[]>();
    for (const node of this.definitions.all('element')) {
      const head = this.headOf(node);
      if (head === null) continue;
      if (!members.has(this.element(head))) members.set(this.element(head), []);
      members.get(this.element(head))!.push(this.element(node));
    }
    const terms = new Map<Term, Term>();
    for (const particle of this.references) {
      const head = particle.term as ElementDeclaration;
      if (!terms.has(head)) terms.set(head, substitutesFor(head, members));
      particle.term = terms.get(head)!;
    }
  }

  /** The type that `node` names in `attribute`, or else has as a child. */
  private *givenType(node: SchemaNode, attribute: string): Step<Type | null> {
    const reference = node.token(attribute);
    if (reference !== undefined) return yield* this.namedType(reference, node);
    const inner = node.child('simpleType', 'complexType');
    return inner === undefined ? null : yield* this.type(inner);
  }

  private *namedType(reference: string, from: SchemaNode): Step<Type> {
    const { uri, local } = from.resolve(reference);
    const builtIn = uri === XS ? builtInType(local) : undefined;
    return builtIn ?? (yield* this.type(this.definitions.find('type', reference, from)));
  }

  private type(node: SchemaNode): Step<Type> {
    return this.once<Type>(node, () => (node.kind === 'simpleType' ? this.simpleType(node) : this.complexType(node)));
  }

  private *simpleType(node: SchemaNode): Step<SimpleType> {
    const body = node.child('restriction', 'list', 'union');
    if (body === undefined) throw node.invalid('<simpleType> needs a <restriction>, <list> or <union>');
    body.allowOnly('simpleType', ...(body.kind === 'restriction' ? FACETS : []));
    let type: SimpleType;
    if (body.kind === 'restriction') type = restricted(simple(yield* this.givenType(body, 'base'), body), body);
    else if (body.kind === 'list') type = listOf(simple(yield* this.givenType(body, 'itemType'), body));
    else type = unionOf(yield* this.members(body));
    if (type.depth > DEEPEST_UNION) {
      throw node.error('unsupported', `Lists and restricted unions nest more than ${DEEPEST_UNION} deep`);
    }
    return { ...type, name: node.isGlobal ? node.name() : null, documentation: node.documentation() };
  }

  private *members(node: SchemaNode): Step<SimpleType[]> {
    const members: SimpleType[] = [];
    for (const name of node.tokens('memberTypes') ?? []) members.push(simple(yield* this.namedType(name, node), node));
    for (const child of node.children()) members.push(simple(yield* this.type(child), node));
    if (members.length === 0) throw node.invalid('<union> needs a member');
    return members;
  }

  private *complexType(node: SchemaNode): Step<ComplexType> {
    const content = node.child('simpleContent', 'complexContent');
    const body = content === undefined ? node : content.child('extension', 'restriction');
    if (body === undefined) throw content!.invalid(`<${content!.kind}> needs an <extension> or a <restriction>`);
    const isSimple = content?.kind === 'simpleContent';
    if (content !== undefined) node.allowOnly(content.kind);
    body.allowOnly(...ATTRIBUTES, ...(isSimple ? ['simpleType', ...FACETS] : ['group', ...GROUPS]));
    const base = body === node ? anyType() : yield* this.namedType(body.required('base'), body);
    const inherited = base.kind === 'complex' ? base : null;
    const extended = body.kind === 'extension' ? inherited : null;
    const model = body.child('group', ...GROUPS);
    const particle = model === undefined ? this.encodedArray(body) : yield* this.particle(model);
    const own = yield* this.attributes(body);
    const uses = new Map(inherited?.attributes.map((use) => [expanded(use.name), use]));
    if (body.kind === 'restriction') for (const id of own.prohibited) uses.delete(id);
    const isMixed = content?.flag('mixed') ?? node.flag('mixed') ?? false;
    const baseText = base.kind === 'simple' ? base : base.text;
    return {
      kind: 'complex',
      name: node.isGlobal ? node.name() : null,
      documentation: node.documentation(),
      base,
      derivation: body.kind === 'extension' ? 'extension' : 'restriction',
      isAbstract: node.flag('abstract') ?? false,
      isMixed: !isSimple && (isMixed || (extended?.isMixed ?? false)),
      blocked: node.blocked(),
      text: isSimple
        ? yield* this.simpleContent(body, baseText)
        : body.kind === 'extension' && isEmpty(particle)
          ? baseText
          : null,
      particle: isSimple ? null : appended(extended?.particle ?? null, particle),
      attributes: [...new Map([...uses, ...own.uses]).values()],
      anyAttribute: union(own.wildcard, extended?.anyAttribute ?? null),
    };
  }

  private encodedArray({ element }: SchemaNode): Particle | null {
    if (!isEncodedArray(element)) return null;
    const item = placeholder(anyType());
    const name = itemTypeOf(element);
    if (name !== null) this.arrayItems.set(item, name);
    return { min: 0, max: Infinity, term: { kind: 'wildcard', uris: new Set(), isNegated: true, skips: false, item } };
  }

  private *simpleContent(body: SchemaNode, baseText: SimpleType | null): Step<SimpleType> {
    const inner = body.child('simpleType');
    // A mixed type that may be empty can be restricted to text alone.
    const type =
      inner === undefined ? (baseText ?? simpleBuiltIn('anySimpleType')) : simple(yield* this.type(inner), body);
    return body.child(...FACETS) === undefined ? type : restricted(type, body);
  }

  private *particle(node: SchemaNode): Step<Particle> {
    const [min, max] = [occurrences(node, 'minOccurs'), occurrences(node, 'maxOccurs')];
    if (max === 0) return { min: 1, max: 1, term: { kind: 'sequence', particles: [] } };
    if (min > max) throw node.invalid(`minOccurs is ${min}, which is more than maxOccurs`);
    if (node.kind === 'any') return { min, max, term: wildcardOf(node) };
    if (node.kind !== 'element') {
      const model = node.kind === 'group' ? this.referent('group', node) : node;
      return { min, max, term: yield* this.once(model, () => this.group(model)) };
    }
    if (node.token('ref') === undefined) return { min, max, term: this.element(node) };
    const reference = { min, max, term: this.element(this.referent('element', node)) };
    this.references.push(reference);
    return reference;
  }

  private *group(definition: SchemaNode): Step<Group> {
    const node = definition.kind === 'group' ? definition.child(...GROUPS) : definition;
    if (node === undefined) throw definition.invalid('<group> needs a <sequence>, <choice> or <all>');
    node.allowOnly('element', 'any', 'group', ...GROUPS);
    const particles: Particle[] = [];
    for (const child of node.children()) particles.push(yield* this.particle(child));
    return { kind: node.kind as Group['kind'], particles };
  }

  private *attributes(owner: SchemaNode): Step<Attributes> {
    const uses = new Map<string, AttributeUse>();
    const prohibited = new Set<string>();
    const any = owner.child('anyAttribute');
    let wildcard = any === undefined ? null : wildcardOf(any);
    for (const node of owner.children()) {
      if (node.kind === 'attributeGroup') {
        const definition = this.referent('attributeGroup', node);
        definition.allowOnly(...ATTRIBUTES);
        const group = yield* this.once(definition, () => this.attributes(definition));
        for (const [id, use] of group.uses) uses.set(id, use);
        wildcard = intersection(wildcard, group.wildcard);
      } else if (node.kind === 'attribute' && !refersToXSI(node)) {
        const use = yield* this.attribute(node);
        if (node.token('use') === 'prohibited') prohibited.add(expanded(use.name));
        else uses.set(expanded(use.name), use);
      }
    }
    return { uses, prohibited, wildcard };
  }

  private *attribute(node: SchemaNode): Step<AttributeUse> {
    const declaration = node.token('ref') === undefined ? node : this.referent('attribute', node);
    return {
      name: declaration.name(),
      documentation: node.documentation() || declaration.documentation(),
      type: simple((yield* this.givenType(declaration, 'type')) ?? simpleBuiltIn('anySimpleType'), declaration),
      isRequired: node.token('use') === 'required',
      constraint: node.valueConstraint() ?? declaration.valueConstraint(),
    };
  }
}

function simple(type: Type | null, user: SchemaNode): SimpleType {
  if (type?.kind === 'simple') return type;
  throw user.invalid(`<${user.kind}> needs a simple type here`);
}

function occurrences(node: SchemaNode, name: 'minOccurs' | 'maxOccurs'): number {
  const value = node.token(name) ?? '1';
  if (value === 'unbounded' && name === 'maxOccurs') return Infinity;
  if (/^(\+?\d+|-0+)$/.test(value)) return Math.abs(Number(value));
  throw node.invalid(`${name} must be a whole number, not ${show(value)}`);
}

function isEmpty(particle: Particle | null): boolean {
  return particle === null || (isGroup(particle.term) && particle.term.particles.length === 0);
}

function appended(first: Particle | null, second: Particle | null): Particle | null {
  if (isEmpty(first)) return second;
  return isEmpty(second) ? first : { min: 1, max: 1, term: { kind: 'sequence', particles: [first!, second!] } };
}

/** `xsi:nil` and its kin may stand on any element, so naming them adds nothing. */
function refersToXSI(node: SchemaNode): boolean {
  const reference = node.token('ref');
  return reference !== undefined && node.resolve(reference).uri === XSI;
}
