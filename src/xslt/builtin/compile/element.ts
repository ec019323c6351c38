import { quote, type Hint } from '../../../errors.js';
import { namespacesInScope } from '../../../model/namespaces/scope.js';
import { isTextual } from '../../../model/navigation.js';
import type { StoredBranch, StoredElement } from '../../../model/stored.js';
import { isWhitespace, normalizeSpace } from '../../../xml/characters.js';
import { Kind } from '../../../xml/kind.js';
import type { Namespace } from '../../../xml/namespace.js';
import { XSLT } from '../../../xml/uris.js';
import { parseNumber } from '../../../xpath/engine/values.js';
import type { XSLTException } from '../../errors.js';
import { DynamicError, USE_SAXON, placed } from '../errors.js';
import { expand, tokensOf, uriOfPrefix } from '../names.js';
import { textOf } from '../tree/convert.js';
import { Scope } from '../tree/scope.js';

/** Text that survived the stripping of the stylesheet, or an element. */
export type Content = string | StyleElement;

/** One file of a stylesheet. */
export interface Module {
  /** What `document('')` reads. */
  tree: StoredBranch;
  /**
   * Whether it is imported or included. Such files are mostly written for libxslt, and their users cannot mend them, so
   * the harmless faults that libxslt lets pass are let pass here too.
   */
  readonly isLibrary: boolean;
}

/** An element of a stylesheet, with what it inherits from those around it. */
export class StyleElement {
  /** The local name of an element in the XSLT namespace; otherwise `null`. */
  readonly xsl: string | null;
  scope: Scope;
  version: number;
  /** The URIs that literal result elements do not copy. */
  excluded: readonly string[];
  /** The URIs of extension elements. */
  extensions: readonly string[];
  private preservesSpace: boolean;

  constructor(
    readonly node: StoredElement,
    readonly module: Module,
    private readonly parent: StyleElement | null,
  ) {
    this.xsl = node._name._namespace._uri === XSLT ? node._name._local : null;
    this.scope = parent?.scope ?? Scope.EMPTY;
    this.version = parent?.version ?? 1;
    this.excluded = parent?.excluded ?? [XSLT];
    this.extensions = parent?.extensions ?? [];
    this.preservesSpace = parent?.preservesSpace ?? false;
    const declared = parent === null ? namespacesInScope(node) : node._extras?.declarations?.values();
    if (declared !== undefined) for (const namespace of declared) this.bind(namespace);
    this.bind(node._name._namespace);
    for (let at = node._firstAttribute; at !== null; at = at._next) {
      if (at._name._namespace._prefix !== '') this.bind(at._name._namespace);
      if (at._name._qualified === 'xml:space') this.preservesSpace = at._text === 'preserve';
    }
    if (this.xsl === null || parent === null) this.readStandardAttributes();
  }

  get name(): string {
    return this.node._name._qualified;
  }

  /** §2.5: what XSLT 1.0 does not know is ignored, or fails only when it is reached. */
  get isForwardsCompatible(): boolean {
    return this.version !== 1;
  }

  attribute(local: string, uri = ''): string | null {
    for (let at = this.node._firstAttribute; at !== null; at = at._next) {
      if (at._name._local === local && at._name._namespace._uri === uri) return at._text;
    }
    return null;
  }

  required(name: string): string {
    const value = this.attribute(name);
    if (value === null) throw this.invalid(`${this.name} needs the attribute ${name}`, 'XTSE0010');
    return value;
  }

  /** An optional attribute that has one of a few values. */
  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | null {
    const written = this.attribute(name);
    const value = written === null ? null : (normalizeSpace(written) as Choice);
    if (value === null || choices.includes(value)) return value;
    if (this.isForwardsCompatible) return null;
    throw this.invalid(`The ${name} of ${this.name} must be ${choices.join(' or ')}, not ${quote(value)}`, 'XTSE0020');
  }

  isYes(name: string): boolean {
    return this.choice(name, ['yes', 'no']) === 'yes';
  }

  /** The expanded form of a name that is written in this element. */
  expand(written: string, isElement = false): string {
    return this.checking(() => expand(written, this.scope, isElement));
  }

  /** The children (§3.4). Comments and instructions are left out, and the text around them is joined. */
  content(): Content[] {
    const content: Content[] = [];
    const keepsSpace = this.preservesSpace || this.xsl === 'text';
    let text = '';
    for (let at = this.node._first; ; at = at._next) {
      if (at !== null && at._kind !== Kind.Element) {
        if (isTextual(at)) text += textOf(at);
        continue;
      }
      if (text !== '' && (keepsSpace || !isWhitespace(text))) content.push(text);
      if (at === null) return content;
      text = '';
      content.push(new StyleElement(at, this.module, this));
    }
  }

  /** The children of an element that cannot hold text. With `allowed`, they must be those XSLT elements. */
  children(allowed?: readonly string[]): StyleElement[] {
    return this.content().filter((child): child is StyleElement => {
      if (typeof child === 'string') {
        if (isWhitespace(child)) return false;
        throw this.invalid(`${this.name} cannot hold the text ${quote(normalizeSpace(child))}`, 'XTSE0010');
      }
      if (allowed === undefined || allowed.includes(child.xsl!)) return true;
      if (this.isForwardsCompatible && child.xsl === 'fallback') return false;
      throw child.invalid(`${this.name} cannot hold ${child.name}`, 'XTSE0010');
    });
  }

  /** Gives what `task` throws this element's place. */
  checking<T>(task: () => T): T {
    try {
      return task();
    } catch (error) {
      if (!(error instanceof DynamicError)) throw error;
      throw error.code === 'TRANSFORM_FAILED'
        ? this.invalid(error.reason, error.specCode, error.cause)
        : placed(error, this.node);
    }
  }

  /** In a stylesheet for a later version, any fault may be a feature of that version. */
  invalid(reason: string | Hint, specCode: string | null, cause?: unknown): XSLTException {
    const mayBeLater = this.version >= 2 && typeof reason === 'string' && !reason.includes(USE_SAXON);
    const advised = mayBeLater ? reason.replace(/\n|$/, (end) => `: ${USE_SAXON}${end}`) : reason;
    return placed(new DynamicError(advised, specCode, 'INVALID_STYLESHEET', cause), this.node);
  }

  private bind(namespace: Namespace): void {
    if (this.scope.get(namespace._prefix) === namespace) return;
    const outer = this.parent?.scope ?? Scope.EMPTY;
    if (this.scope === outer) this.scope = new Scope(outer);
    this.scope.bind(namespace);
  }

  /** `xsl:stylesheet` has them with no prefix, and literal result elements in the XSLT namespace. */
  private readStandardAttributes(): void {
    const read = (name: string): string | null => this.attribute(name, this.xsl === null ? XSLT : '');
    const uris = (name: string): string[] =>
      tokensOf(read(name)).map((prefix) => {
        if (prefix === '#all' && this.isForwardsCompatible) return '#all';
        return this.checking(() => uriOfPrefix(prefix === '#default' ? '' : prefix, this.scope));
      });
    const version = read('version');
    if (version !== null) this.version = parseNumber(version);
    if (Number.isNaN(this.version)) throw this.invalid(`The version ${quote(version)} is not a number`, 'XTSE0110');
    const extensions = uris('extension-element-prefixes');
    const excluded = [...uris('exclude-result-prefixes'), ...extensions];
    if (excluded.includes('#all')) excluded.push(...this.scope.all().map((namespace) => namespace._uri));
    if (extensions.length > 0) this.extensions = [...this.extensions, ...extensions];
    if (excluded.length > 0) this.excluded = [...this.excluded, ...excluded];
  }
}
