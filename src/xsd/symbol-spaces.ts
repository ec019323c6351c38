// The global definitions of a schema by their names (XML Schema Part 1, §2.5), with its redefinitions applied.
import { show } from '../plain-data/errors.js';
import { XS } from '../xml/uris.js';
import { REFERENCES, type SchemaDocument, type SchemaSet } from './load.js';
import { expanded, symbolSpaceOf, type Name, type SymbolSpace } from './names.js';
import { SchemaNode } from './schema-node.js';

const DEFINITIONS = ['element', 'attribute', 'simpleType', 'complexType', 'group', 'attributeGroup'];

export class SymbolSpaces {
  /** The first prefix that the schema's documents have for each namespace. */
  readonly prefixes = new Map<string, string>();
  private readonly nodes = new Map<string, SchemaNode>();
  private readonly roots = new Map<SchemaDocument, SchemaNode>();

  constructor(private readonly schemas: SchemaSet) {
    for (const document of schemas.documents) this.add(document);
    for (const { element, from } of schemas.references) {
      if (element.getName() !== 'redefine') continue;
      const siblings = this.roots.get(from)!.children();
      for (const node of siblings.find((each) => each.element === element)!.children()) this.redefine(node);
    }
  }

  all(space: SymbolSpace): SchemaNode[] {
    return [...this.nodes.values()].filter((node) => symbolSpaceOf(node.kind) === space);
  }

  /** The definition that `reference` names on the node `from`. */
  find(space: SymbolSpace, reference: string, from: SchemaNode): SchemaNode {
    const name = from.resolve(reference);
    const latest = this.nodes.get(idOf(space, name));
    if (latest === undefined) throw this.notFound(space, name, from);
    return latest.replaced === null ? latest : (earlierSelf(latest, from) ?? latest);
  }

  private notFound(space: SymbolSpace, { uri, local }: Name, from: SchemaNode): Error {
    const { documents, references } = this.schemas;
    for (const { namespace, target } of references) if (namespace === uri && target instanceof Error) return target;
    const where = uri === '' ? 'with no namespace' : `in the namespace ${uri}`;
    if (uri === XS || uri === '' || documents.some(({ targetNamespace }) => targetNamespace === uri)) {
      return from.invalid(`there is no ${space} ${show(local)} ${where}`);
    }
    const fix = 'give its import a schemaLocation, or pass that schema too, in an array';
    return from.error('notLoaded', `The ${space} ${show(local)} is ${where}, for which no schema was loaded: ${fix}`);
  }

  private add(document: SchemaDocument): void {
    const root = new SchemaNode(document.root, document, null, this.schemas.makeError);
    root.allowOnly(...REFERENCES, ...DEFINITIONS);
    this.roots.set(document, root);
    for (const [prefix, uri] of root.scope) {
      if (prefix !== '' && !document.isBuiltIn && !this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
    }
    for (const node of root.children().filter(({ kind }) => DEFINITIONS.includes(kind))) {
      const id = idOf(symbolSpaceOf(node.kind), node.name());
      if (!this.nodes.has(id)) this.nodes.set(id, node);
    }
  }

  private redefine(node: SchemaNode): void {
    const space = symbolSpaceOf(node.kind);
    const id = idOf(space, node.name());
    node.replaced = this.nodes.get(id) ?? null;
    if (node.replaced === null) throw node.invalid(`there is no ${space} ${show(node.name().local)} to redefine`);
    this.nodes.set(id, node);
  }
}

function idOf(space: SymbolSpace, name: Name): string {
  return `${space} ${expanded(name)}`;
}

/** A redefinition that builds on its own name means the definition that it replaces. Its elements mean the new one. */
function earlierSelf(latest: SchemaNode, from: SchemaNode): SchemaNode | null {
  let owner = from;
  while (!owner.isGlobal && owner.kind !== 'element') owner = owner.parent!;
  for (let at: SchemaNode | null = latest; at !== null; at = at.replaced) if (at === owner) return at.replaced;
  return null;
}
