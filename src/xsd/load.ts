// Finds all the documents of a schema, by following include, import and redefine (XML Schema Part 1, §4.2).
import { quote } from '../errors.js';
import { DocumentHelper, XMLException, type Element, type EntityResolver } from '../index.js';
import { ReferencedFiles, fileNameOf } from '../peers/referenced-files.js';
import { descend, type Descent } from '../plain-data/descent.js';
import { XS } from '../xml/uris.js';
import { DIFFGRAM, builtInSchema } from './built-in-schemas.js';
import type { MakeError } from './errors.js';
import { XML, resolveQName, symbolSpaceOf } from './names.js';
import { childrenOf, tokenOf } from './syntax.js';
import { importsDataSet, schemasIn } from './wsdl.js';

/** A `<schema>` element. One with no target namespace is a document of each namespace that includes it. */
export interface SchemaDocument {
  readonly root: Element;
  readonly targetNamespace: string;
  /** It has no target namespace of its own, and takes that of the document that includes it. */
  readonly isChameleon: boolean;
  /** The root of the given or imported document that is, or includes, this one. */
  readonly head: Element;
  readonly isBuiltIn: boolean;
  /** Its declarations that an earlier document has too, since schemas often bring their own copies of common files. */
  readonly duplicates: Element[];
}

/** An `<include>`, `<import>` or `<redefine>`. */
export interface Reference {
  readonly element: Element;
  readonly from: SchemaDocument;
  /** The namespace that it asks for. */
  readonly namespace: string;
  /** `null` for an import with no location, and an error for a file that the schema may do without. */
  readonly target: SchemaDocument | Error | null;
}

export interface SchemaSet {
  /** Depth first, in the order in which they are named. Of two declarations of one name, the first counts. */
  readonly documents: readonly SchemaDocument[];
  /** Each comes after the references of its target. */
  readonly references: readonly Reference[];
  /** The namespaces that the documents import or refer to. */
  readonly usedNamespaces: ReadonlySet<string>;
  readonly makeError: MakeError;
}

export const REFERENCES = ['include', 'import', 'redefine'];

/** Loads the schemas or WSDLs `roots` and all that they name. It checks no more than it needs for that. */
export function loadSchemas(
  roots: readonly Element[],
  resolver: EntityResolver | null,
  makeError: MakeError,
): SchemaSet {
  const files = new ReferencedFiles(roots, resolver, (...details) => makeError('notLoaded', ...details));
  return new Loader(files, makeError).load(schemasIn(roots, files, makeError));
}

class Loader {
  private readonly documents = new Set<SchemaDocument>();
  private readonly references: Reference[] = [];
  private readonly byRoot = new Map<Element, SchemaDocument[]>();
  /** By symbol space, namespace and name. */
  private readonly declared = new Map<string, { declaration: Element; document: SchemaDocument }>();

  constructor(
    private readonly files: ReferencedFiles,
    private readonly makeError: MakeError,
  ) {}

  load(roots: readonly Element[]): SchemaSet {
    // The given documents keep their order, also where one of them names a later one.
    const given = new Set(roots.map((root) => this.remember(this.documentOf(root, null))));
    for (const document of given) descend(this.add(document));
    const usedNamespaces = this.usedNamespaces();
    // They come last, so they supply only what is still missing.
    for (const namespace of new Set([XML, ...usedNamespaces])) {
      const text = builtInSchema(namespace);
      if (text === undefined) continue;
      descend(this.add({ ...this.documentOf(DocumentHelper.parseText(text).getRootElement(), null), isBuiltIn: true }));
    }
    for (const reference of this.references) {
      if (reference.target instanceof Error && this.isNeeded(reference)) throw reference.target;
    }
    return { documents: [...this.documents], references: this.references, usedNamespaces, makeError: this.makeError };
  }

  /** The location of an import is only a hint, so another file may stand for it. So may the original for a copy. */
  private isNeeded({ element, from, namespace }: Reference): boolean {
    if (from.duplicates.length > 0) return false;
    return element.getName() !== 'import' || !(this.supplies(namespace) || importsDataSet(element));
  }

  private usedNamespaces(): Set<string> {
    const used = new Set(this.references.map(({ namespace }) => namespace));
    const elements = new Set(this.byRoot.keys());
    // The set grows during the loop.
    for (const element of elements) {
      for (const attribute of ['ref', 'type', 'base']) {
        const name = tokenOf(element, attribute);
        const uri = name === undefined ? undefined : resolveQName(name, element)?.uri;
        // The built-in types need no schema.
        if (uri !== undefined && (uri !== XS || attribute === 'ref')) used.add(uri);
      }
      if (element.getName() !== 'annotation') for (const child of childrenOf(element)) elements.add(child);
    }
    return used.has(XS) ? used.add(DIFFGRAM) : used;
  }

  private supplies(namespace: string): boolean {
    return [...this.documents].some(({ targetNamespace }) => targetNamespace === namespace);
  }

  private *add(from: SchemaDocument): Descent<void> {
    this.documents.add(from);
    this.noteDeclarations(from);
    for (const element of childrenOf(from.root).filter((child) => REFERENCES.includes(child.getName()))) {
      const namespace = element.getName() === 'import' ? (tokenOf(element, 'namespace') ?? '') : from.targetNamespace;
      const read = this.read(element, from, namespace);
      const target = read === null || read instanceof Error ? read : this.remember(read);
      if (target === read && target !== null && !(target instanceof Error)) yield this.add(target);
      this.references.push({ element, from, namespace, target });
    }
  }

  private noteDeclarations(document: SchemaDocument): void {
    for (const declaration of childrenOf(document.root)) {
      const name = tokenOf(declaration, 'name');
      if (name === undefined) continue;
      const id = `${symbolSpaceOf(declaration.getName())} {${document.targetNamespace}}${name}`;
      const first = this.declared.get(id);
      if (first === undefined) this.declared.set(id, { declaration, document });
      else if (first.document.head !== document.head) document.duplicates.push(declaration);
      // One file can also be included under two locations.
      else if (first.document !== document && first.declaration.isEqualNode(declaration)) {
        document.duplicates.push(declaration);
      }
    }
  }

  private read(reference: Element, from: SchemaDocument, namespace: string): SchemaDocument | Error | null {
    const isImport = reference.getName() === 'import';
    if (!tokenOf(reference, 'schemaLocation')) {
      if (isImport) return null;
      throw this.invalid(`<${reference.getName()}> needs the attribute schemaLocation`, reference);
    }
    try {
      const document = this.documentOf(this.files.load(reference.attribute('schemaLocation')!), isImport ? null : from);
      if (document.targetNamespace === namespace) return document;
      const namespaces = `${quote(document.targetNamespace)}, not ${quote(namespace)}`;
      return this.invalid(`${fileNameOf(document.root)} has the target namespace ${namespaces}`, reference);
    } catch (error) {
      if (error instanceof XMLException) return error;
      throw error;
    }
  }

  private documentOf(root: Element, includer: SchemaDocument | null): SchemaDocument {
    if (root.getNamespaceURI() !== XS || root.getName() !== 'schema') {
      const found =
        root.getName() === 'schema' && root.getNamespaceURI()
          ? `in ${root.getNamespaceURI()}`
          : `<${root.getQualifiedName()}>`;
      throw this.invalid(`its root must be <schema> in the namespace ${XS}, not ${found}`, root);
    }
    const own = tokenOf(root, 'targetNamespace');
    const targetNamespace = own || (includer?.targetNamespace ?? '');
    return { root, targetNamespace, isChameleon: !own, head: includer?.head ?? root, isBuiltIn: false, duplicates: [] };
  }

  /** The earlier object for this document if it was met before, and else the one that is given. */
  private remember(document: SchemaDocument): SchemaDocument {
    const known = this.byRoot.get(document.root) ?? [];
    const same = known.find(({ targetNamespace }) => targetNamespace === document.targetNamespace);
    if (same === undefined) this.byRoot.set(document.root, [...known, document]);
    return same ?? document;
  }

  private invalid(reason: string, at: Element): Error {
    return this.makeError('invalid', `The schema is wrong: ${reason}`, at);
  }
}
