// The global definitions of a schema and of all the files that it includes, imports and redefines.
import { DocumentHelper, SAXReader, XMLException, type Element, type EntityResolver } from '../../../index.js';
import { declined, loadFailed } from '../../../peers/messages.js';
import { resolveSystemId } from '../../../read/dtd/external-text.js';
import { descend, type Descent } from '../../../plain-data/descent.js';
import { scopeAt } from '../../../plain-data/scope.js';
import { show, type MappingException } from '../../../plain-data/errors.js';
import { XML, XS, expanded, type Name } from '../names.js';
import { SchemaNode } from './schema-node.js';

export type Space = 'element' | 'attribute' | 'type' | 'group' | 'attributeGroup';

const REFERENCES = ['include', 'import', 'redefine'];
const DEFINITIONS = ['element', 'attribute', 'simpleType', 'complexType', 'group', 'attributeGroup'];

// Schemas import these from the W3C's site, which a resolver seldom serves.
const XML_ATTRIBUTES = `<schema xmlns="${XS}" targetNamespace="${XML}">
  <attribute name="lang" type="token"/><attribute name="space" type="NCName"/>
  <attribute name="base" type="anyURI"/><attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

export class Definitions {
  readonly prefixes = new Map<string, string>();
  private readonly nodes = new Map<string, SchemaNode>();
  private readonly namespaces = new Set<string>();
  /** A chameleon is read once for each namespace that takes it in. */
  private readonly visited = new Set<string>();
  private readonly redefinitions: SchemaNode[] = [];
  private readonly failedImports: { uri: string; error: MappingException }[] = [];

  constructor(
    roots: readonly Element[],
    private readonly resolver: EntityResolver | null,
  ) {
    const files = roots.map((root) => fileNode(root, root.getDocument()?.getName() ?? null, ''));
    for (const { file } of files) this.visited.add(`${file.targetNamespace} ${file.systemId}`);
    for (const file of files) descend(this.add(file));
    if (!this.namespaces.has(XML)) {
      descend(this.add(fileNode(DocumentHelper.parseText(XML_ATTRIBUTES).getRootElement(), null, '')));
    }
    // The location of an import is only a hint, so another file may have supplied the namespace.
    for (const { uri, error } of this.failedImports) if (!this.namespaces.has(uri)) throw error;
    for (const node of this.redefinitions) this.redefine(node);
  }

  all(space: Space): SchemaNode[] {
    return [...this.nodes.values()].filter((node) => spaceOf(node) === space);
  }

  /** The definition that `reference` names on the node `from`. */
  find(space: Space, reference: string, from: SchemaNode): SchemaNode {
    const name = from.resolve(reference);
    const latest = this.nodes.get(idOf(space, name));
    if (latest !== undefined) return latest.replaced === null ? latest : (earlierSelf(latest, from) ?? latest);
    const where = name.uri === '' ? 'with no namespace' : `in the namespace ${name.uri}`;
    if (name.uri === XS || name.uri === '' || this.namespaces.has(name.uri)) {
      throw from.invalid(`there is no ${space} ${show(name.local)} ${where}`);
    }
    const fix = 'give its import a schemaLocation, or pass that schema to fromXSD too, in an array';
    throw from.error(
      'SCHEMA_NOT_LOADED',
      `The ${space} ${show(name.local)} is ${where}, for which no schema was loaded: ${fix}`,
    );
  }

  private *add(root: SchemaNode): Descent<void> {
    root.allowOnly(...REFERENCES, ...DEFINITIONS);
    this.namespaces.add(root.file.targetNamespace);
    for (const [prefix, uri] of root.scope)
      if (prefix !== '' && !this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
    for (const node of root.children().filter(({ kind }) => DEFINITIONS.includes(kind))) {
      // One file can be reached under two locations, so a second definition is no error.
      const id = idOf(spaceOf(node), node.name());
      if (!this.nodes.has(id)) this.nodes.set(id, node);
    }
    for (const reference of root.children().filter(({ kind }) => REFERENCES.includes(kind))) {
      const file = this.load(reference);
      if (file !== null) yield this.add(file);
      if (reference.kind === 'redefine') for (const node of reference.children()) this.redefinitions.push(node);
    }
  }

  private load(reference: SchemaNode): SchemaNode | null {
    const isImport = reference.kind === 'import';
    const location = isImport ? reference.token('schemaLocation') : reference.required('schemaLocation');
    if (!location) return null;
    const uri = isImport ? (reference.token('namespace') ?? '') : reference.file.targetNamespace;
    const systemId = resolveSystemId(location, reference.file.systemId);
    if (this.visited.has(`${uri} ${systemId}`)) return null;
    const root = this.read(systemId, reference);
    if (root instanceof XMLException) {
      if (!isImport) throw root;
      this.failedImports.push({ uri, error: root });
      return null;
    }
    this.visited.add(`${uri} ${systemId}`);
    const node = fileNode(root, systemId, isImport ? '' : uri);
    if (node.file.targetNamespace === uri) return node;
    throw reference.invalid(
      `${systemId} has the target namespace ${show(node.file.targetNamespace)}, not ${show(uri)}`,
    );
  }

  private read(systemId: string, reference: SchemaNode): Element | MappingException {
    const { resolver } = this;
    let source;
    try {
      source = resolver?.(null, systemId);
    } catch (cause) {
      return reference.error('SCHEMA_NOT_LOADED', loadFailed('schema', systemId, cause), { cause });
    }
    if (source == null) return reference.error('SCHEMA_NOT_LOADED', declined('schema', systemId, resolver));
    return new SAXReader({ entityResolver: resolver, trackLocations: true }).read(source, systemId).getRootElement();
  }

  private redefine(node: SchemaNode): void {
    const id = idOf(spaceOf(node), node.name());
    node.replaced = this.nodes.get(id) ?? null;
    if (node.replaced === null)
      throw node.invalid(`there is no ${spaceOf(node)} ${show(node.name().local)} to redefine`);
    this.nodes.set(id, node);
  }
}

function fileNode(root: Element, systemId: string | null, includedIn: string): SchemaNode {
  const own = root.attributeValue('targetNamespace')?.trim();
  const file = { systemId, targetNamespace: own || includedIn, isChameleon: !own };
  const node = new SchemaNode(root, file, null, scopeAt(root));
  if (root.getNamespaceURI() === XS && node.kind === 'schema') return node;
  throw node.invalid(`its root must be <schema> in the namespace ${XS}, not <${root.getQualifiedName()}>`);
}

function spaceOf({ kind }: SchemaNode): Space {
  return kind === 'simpleType' || kind === 'complexType' ? 'type' : (kind as Space);
}

function idOf(space: Space, name: Name): string {
  return `${space} ${expanded(name)}`;
}

/** A redefinition that builds on its own name means the definition that it replaces. Its elements mean the new one. */
function earlierSelf(latest: SchemaNode, from: SchemaNode): SchemaNode | null {
  let owner = from;
  while (!owner.isGlobal && owner.kind !== 'element') owner = owner.parent!;
  for (let at: SchemaNode | null = latest; at !== null; at = at.replaced) if (at === owner) return at.replaced;
  return null;
}
