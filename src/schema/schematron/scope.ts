// What names mean at one place in a schema, and the compiling of the expressions that stand there.
import { XMLException, XPathException, messageOf, quote } from '../../errors.js';
import { DocumentHelper, type Hint, type XPathOptions } from '../../index.js';
import { topOf } from '../../model/navigation.js';
import { stored, type StoredChild, type StoredDocument, type StoredNode } from '../../model/stored.js';
import { appendChild } from '../../tree/links.js';
import { XSLT } from '../../xml/uris.js';
import { SchemaException } from '../errors.js';
import type { Keys } from './keys.js';
import { SCHEMATRON } from './namespace.js';
import type { Alternative, Query, QueryBinding } from './query-binding.js';
import type { Source } from './source.js';
import type { XSLFunctions } from './xsl-functions.js';

/** What holds throughout a schema. */
export interface Declarations {
  readonly binding: QueryBinding;
  /** By prefix, from the `ns` elements. */
  readonly namespaces: ReadonlyMap<string, string>;
  readonly keys: Keys;
  readonly xslFunctions: XSLFunctions;
  readonly customFunctions: XPathOptions['functions'];
  readonly hasResolver: boolean;
}

export interface Variable {
  /** Whether it has one value for the whole document. */
  readonly isGlobal: boolean;
  /** Compiles its definition, once. */
  query(): Pick<Query, 'value'>;
}

/** Finds a variable by its expanded name. */
export type Variables = (name: string) => Variable | undefined;

export class Scope {
  constructor(
    readonly declarations: Declarations,
    /** The element that the expression is on. */
    readonly source: Source,
    readonly variables: Variables,
    /** In a function there is no context node. */
    readonly isInFunction = false,
  ) {}

  at(source: Source, variables = this.variables): Scope {
    return new Scope(this.declarations, source, variables, this.isInFunction);
  }

  /** An `ns` element comes first, and then XML's own declarations. On XSLT's elements it is the other way round. */
  namespace(prefix: string): string | null {
    const { element, name } = this.source;
    const [declared, inScope] = [
      this.declarations.namespaces.get(prefix),
      element.getNamespaceForPrefix(prefix)?.getURI(),
    ];
    return (name?.startsWith('xsl:') ? (inScope ?? declared) : (declared ?? inScope)) ?? null;
  }

  unboundPrefix(prefix: string): Error {
    return this.source.invalid(
      `The prefix ${prefix} is not bound: declare it with <ns prefix=${quote(prefix)} uri="…"/>`,
    );
  }

  /** `p:name` as `Q{uri}name`. A name with no prefix stays as it is. */
  expandedName(written: string): string {
    const [local, prefix] = written.trim().split(':').reverse();
    if (prefix === undefined) return local;
    const uri = this.namespace(prefix);
    if (uri === null) throw this.unboundPrefix(prefix);
    return `Q{${uri}}${local}`;
  }

  variable(written: string, name = this.expandedName(written)): Variable {
    const variable = this.variables(name);
    if (variable === undefined) throw this.source.invalid(`No <let> or <param> defines $${written} here`);
    return variable;
  }

  /** The document that `href` names, relative to `base` or else to this element's file. */
  document(href: string, base?: StoredNode): StoredNode {
    const at = base?.selectElement('ancestor-or-self::*[1]') ?? this.source.element;
    if (href.trim() === '') return topOf(stored(at));
    return topOf(stored(this.source.files.resolve(href, at)));
  }

  /** Throws now if a call that reads a file would fail in a validation. `href` is given if it is a literal. */
  checkDocument(functionName: string, href: string | null): void {
    if (href !== null) this.document(href);
    else if (!this.declarations.hasResolver) {
      const advice = 'pass { resolver: folderResolver(folder) }';
      throw this.source.invalid({ problem: `${functionName}() reads a file`, advice, option: 'resolver' });
    }
  }

  /** The expression in an attribute of this element. */
  query(attribute: string, as: string | null = null): Query {
    return this.compiling(() => this.declarations.binding.query(this.source.required(attribute), this, as));
  }

  pattern(attribute: string): Alternative[] {
    return this.compiling(() => this.declarations.binding.pattern(this.source.required(attribute), this));
  }

  /** Gives an error in an expression the place of this element. */
  compiling<T>(compile: () => T): T {
    try {
      return compile();
    } catch (error) {
      throw error instanceof SchemaException ? error : this.source.invalid(hintOf(error), error);
    }
  }

  /** The variable that a `let` element defines, with its expanded name. */
  define(isGlobal: boolean): [name: string, variable: Variable] {
    const { source } = this;
    const name = source.required('name');
    let query: Pick<Query, 'value'> | 'compiling' | undefined;
    const compileOnce = (): Pick<Query, 'value'> => {
      if (query === 'compiling') throw source.invalid(`$${name} is defined in terms of itself`);
      if (query !== undefined) return query;
      query = 'compiling';
      const attribute = source.name === 'let' ? 'value' : 'select';
      const hasContent = source.attribute(attribute) === null && source.name === 'let';
      return (query = hasContent
        ? this.declarations.binding.constant(contentOf(source))
        : this.query(attribute, source.attribute('as')));
    };
    return [this.expandedName(name), { isGlobal, query: compileOnce }];
  }

  /** This scope with one more variable, which hides any of the same name. */
  with(name: string, variable: Variable): Scope {
    return this.at(this.source, (sought) => (sought === name ? variable : this.variables(sought)));
  }
}

function hintOf(error: unknown): string | Hint {
  return (error instanceof XMLException && error.hint) || messageOf(error);
}

/** A document that holds a copy of what a `let` holds, which may be text or several elements. */
function contentOf(source: Source): StoredNode {
  const document = DocumentHelper.createDocument() as StoredDocument;
  const instruction = source.element.selectElement('.//xsl:* | .//sch:*', {
    namespaces: { xsl: XSLT, sch: SCHEMATRON },
  });
  if (instruction !== null) throw source.follow(instruction).unsupported('in <let>');
  for (const node of source.element.content()) appendChild(document, stored(node.clone()) as StoredChild);
  return document;
}

/** Whether an error in an expression is a fault of the document, and not of the program that validates it. */
export function isDynamicError(error: unknown): boolean {
  return error instanceof XPathException ? error.code !== 'FUNCTION_FAILED' : !(error instanceof XMLException);
}
