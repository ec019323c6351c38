import type { Variable } from '../../../xpath/syntax/ast.js';
import { DynamicError } from '../errors.js';
import type { Settings } from '../options.js';
import type { Instruction } from '../runtime/control.js';
import type { Frame } from '../runtime/frame.js';
import type { Template } from '../runtime/templates.js';
import type { Scope } from '../tree/scope.js';
import type { Content, StyleElement } from './element.js';
import type { Stylesheet } from './stylesheet.js';

/** What all templates of a stylesheet share while they are compiled. */
export interface Compilation {
  readonly stylesheet: Stylesheet;
  readonly settings: Settings;
  /** Instructions reach their content through this, since the module that has it imports them all. */
  readonly compileContent: (content: readonly Content[], context: Context) => Instruction;
  /** Whether `function-available()` has been met, after which a call of an unknown function may never be reached. */
  asksAboutFunctions: boolean;
  /** For each scope in the stylesheet, the namespaces that its literal result elements have. */
  readonly literalScopes: Map<Scope, { readonly excluded: readonly string[]; readonly scope: Scope }>;
}

/** The variables that are in scope while one template is compiled (XSLT 1.0 §11.5). */
export class Context {
  readonly usedGlobals: string[] = [];
  /** Whether an `xsl:message` has been met. */
  hasMessage = false;
  /** Innermost last. */
  private readonly locals: { readonly name: string; readonly slot: number }[] = [];

  constructor(
    readonly compilation: Compilation,
    readonly template: Template,
    /** Whether this is the body of a `func:function`. */
    readonly isFunction = false,
  ) {}

  get stylesheet(): Stylesheet {
    return this.compilation.stylesheet;
  }

  compile(content: readonly Content[]): Instruction {
    return this.compilation.compileContent(content, this);
  }

  newSlot(): number {
    return this.template.slots++;
  }

  declare(name: string, slot: number, element: StyleElement): void {
    if (!element.isForwardsCompatible && this.locals.some((local) => local.name === name)) {
      throw element.invalid(`$${name} is declared already in this template`, 'XTSE0630');
    }
    this.locals.push({ name, slot });
  }

  /** What `compile` declares goes out of scope afterwards. */
  block<T>(compile: () => T): T {
    const outer = this.locals.length;
    const compiled = compile();
    this.locals.length = outer;
    return compiled;
  }

  /** A context that keeps the variables which are in scope now. */
  snapshot(): Context {
    const copy = new Context(this.compilation, this.template, this.isFunction);
    copy.locals.push(...this.locals);
    return copy;
  }

  variable(name: string): Variable {
    const local = this.locals.findLast((each) => each.name === name);
    if (local !== undefined) return { kind: 'variable', slot: local.slot };
    const global = this.stylesheet.globals.get(name);
    if (global === undefined) throw new DynamicError(`The variable $${name} is not declared`, 'XPST0008');
    this.usedGlobals.push(name);
    return { kind: 'variable', slot: -1, read: (_node, run) => (run as Frame).transformation.global(global) };
  }
}
