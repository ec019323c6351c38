// Compiles the top-level elements of a stylesheet. All names are declared first, since a use may come before them.
import { quote } from '../../../errors.js';
import { documentOf } from '../../../model/navigation.js';
import type { StoredBranch } from '../../../model/stored.js';
import { parseNumber } from '../../../xpath/engine/values.js';
import { DynamicError, isExhaustion, placed } from '../errors.js';
import { DEFAULT_DECIMAL_FORMAT, type DecimalFormat } from '../functions/format-number.js';
import { EXSLT, expandedName, tokensOf, uriOfPrefix } from '../names.js';
import type { Settings } from '../options.js';
import { readOutputSettings } from '../output/settings.js';
import { sequence } from '../runtime/control.js';
import { Template } from '../runtime/templates.js';
import { toSourceTree } from '../tree/convert.js';
import { Context, type Compilation } from './context.js';
import type { Module, StyleElement } from './element.js';
import { compileExpression, compilePattern } from './expressions.js';
import { compileBody, compileContent } from './instructions.js';
import { ModuleLoader, topElementOf, type Declaration } from './modules.js';
import { compileAttributeSets } from './result-nodes.js';
import { compileStripping } from './strip-space.js';
import { Stylesheet } from './stylesheet.js';
import { compileAssignment } from './variables.js';

const FUNCTION = expandedName(`${EXSLT}/functions`, 'function');

export function compile(tree: StoredBranch, settings: Settings): Stylesheet {
  const main: Module = { tree, isLibrary: false };
  const uri = documentOf(tree)?._systemId ?? null;
  const loader = new ModuleLoader(settings.resolver);
  const stylesheet = new Stylesheet(topElementOf(tree), loader.trees);
  try {
    loader.load(main, [uri]);
    new DeclarationCompiler(stylesheet, settings).compile(loader.declarations);
  } catch (error) {
    if (!isExhaustion(error)) throw error;
    const fault = new DynamicError('The stylesheet is nested too deeply', null, 'INVALID_STYLESHEET', error);
    throw placed(fault, stylesheet.element);
  }
  // The caller may go on to change the tree.
  if (stylesheet.readsDocuments) main.tree = toSourceTree(tree, null);
  if (uri !== null && tree === documentOf(tree)) stylesheet.modules.set(uri, main.tree);
  return stylesheet;
}

interface Reference {
  readonly to: string;
  readonly element: StyleElement;
}

class DeclarationCompiler {
  private readonly compilation: Compilation;
  /** The import precedence of each name so far, under a key that is also its description. */
  private readonly levels = new Map<string, number>();
  /** What each attribute set and each global variable refers to, under a key that is also its description. */
  private readonly references = new Map<string, Reference[]>();

  constructor(
    private readonly stylesheet: Stylesheet,
    settings: Settings,
  ) {
    this.compilation = { stylesheet, settings, compileContent, asksAboutFunctions: false, literalScopes: new Map() };
  }

  compile(declarations: readonly Declaration[]): void {
    const definitions = declarations.map((declaration) => this.declare(declaration));
    for (const define of definitions) define?.();
    const checked = new Set<string>();
    for (const key of this.references.keys()) this.refuseCycles([key], checked);
    this.stylesheet.stripsSpace = compileStripping(declarations);
  }

  /** Notes what `declaration` names, and gives the task that compiles its content. */
  private declare(declaration: Declaration): (() => void) | void {
    const { element, isSimplified } = declaration;
    if (isSimplified) return this.declareTemplate(declaration);
    const { _namespace: namespace, _local: local } = element.node._name;
    switch (element.xsl ?? (namespace._uri === '' ? '' : expandedName(namespace._uri, local))) {
      case 'template':
        return this.declareTemplate(declaration);
      case 'variable':
      case 'param':
        return this.declareGlobal(declaration);
      case FUNCTION:
        return this.declareFunction(declaration);
      case 'attribute-set':
        return this.declareAttributeSet(element);
      case 'key':
        return () => this.defineKey(element);
      case 'output':
        return this.declareOutput(element);
      case 'decimal-format':
        return this.declareDecimalFormat(declaration);
      case 'namespace-alias':
        return this.declareAlias(element);
    }
  }

  private declareTemplate(declaration: Declaration): () => void {
    const { element, precedence, isSimplified } = declaration;
    const template = new Template();
    const read = (name: string): string | null => (isSimplified ? null : element.attribute(name));
    const [match, mode, priority] = [isSimplified ? '/' : read('match'), read('mode'), read('priority')];
    if (read('name') !== null) this.stylesheet.templates.set(this.uniqueName('The template ', declaration), template);
    else if (match === null) throw element.invalid('xsl:template needs a match or a name', 'XTSE0500');
    if (match === null && mode !== null) throw element.invalid('xsl:template has a mode but no match', 'XTSE0500');
    const givenPriority = parseNumber(priority ?? '');
    if (priority !== null && Number.isNaN(givenPriority) && !element.isForwardsCompatible) {
      throw element.invalid(`The priority ${quote(priority)} is not a number`, 'XTSE0530');
    }
    return () => {
      const context = new Context(this.compilation, template);
      const rules = { template, precedence, mode: this.stylesheet.mode(mode === null ? '' : element.expand(mode)) };
      for (const pattern of match === null ? [] : compilePattern(match, element, context)) {
        rules.mode.rules.push({
          ...rules,
          pattern,
          priority: Number.isNaN(givenPriority) ? pattern.priority : givenPriority,
        });
      }
      template.body = isSimplified ? compileContent([element], context) : compileBody(element, context);
    };
  }

  private declareGlobal(declaration: Declaration): () => void {
    const { element } = declaration;
    const { globals } = this.stylesheet;
    const name = this.uniqueName('$', declaration);
    const template = new Template();
    const index = globals.get(name)?.index ?? globals.size;
    const variable = { index, name, isParameter: element.xsl === 'param', template, isEager: false };
    globals.set(name, variable);
    return () => {
      const context = new Context(this.compilation, template);
      template.body = compileAssignment(element, context.newSlot(), context);
      variable.isEager = context.hasMessage;
      // What content refers to may never be reached, so a cycle through it is noticed only when it runs.
      const used = element.attribute('select') === null ? [] : context.usedGlobals;
      this.references.set(
        `$${name}`,
        used.map((each) => ({ to: `$${each}`, element })),
      );
    };
  }

  private declareFunction(declaration: Declaration): () => void {
    const { element } = declaration;
    if (!element.required('name').includes(':')) throw element.invalid('The name of a function needs a prefix', null);
    const template = new Template();
    this.stylesheet.functions.set(this.uniqueName('The function ', declaration), template);
    element.extensions = [...element.extensions, element.node._name._namespace._uri];
    return () => {
      template.body = compileBody(element, new Context(this.compilation, template, true));
    };
  }

  /** Sets of one name are merged. The attributes of a later one replace those of an earlier one. */
  private declareAttributeSet(element: StyleElement): () => void {
    const name = element.expand(element.required('name'));
    const template = this.stylesheet.attributeSets.get(name) ?? new Template();
    this.stylesheet.attributeSets.set(name, template);
    const uses = element.attribute('use-attribute-sets');
    const key = `The attribute set ${name}`;
    const used = tokensOf(uses).map((each) => ({ to: `The attribute set ${element.expand(each)}`, element }));
    this.references.set(key, [...(this.references.get(key) ?? []), ...used]);
    return () => {
      const context = new Context(this.compilation, template);
      const own = compileContent(element.children(['attribute']), context);
      template.body = sequence([template.body, compileAttributeSets(uses, element, context), own]);
    };
  }

  private refuseCycles(chain: readonly string[], checked: Set<string>): void {
    const last = chain.at(-1)!;
    if (checked.has(last)) return;
    for (const { to, element } of this.references.get(last) ?? []) {
      if (chain.includes(to)) throw element.invalid(`${to} depends on itself`, to[0] === '$' ? 'XTDE0640' : 'XTSE0720');
      this.refuseCycles([...chain, to], checked);
    }
    checked.add(last);
  }

  private defineKey(element: StyleElement): void {
    element.children([]);
    const { keys } = this.stylesheet;
    const name = element.expand(element.required('name'));
    const context = new Context(this.compilation, new Template());
    const use = compileExpression(element.required('use'), 'value', element, context);
    const rules = compilePattern(element.required('match'), element, context).map((pattern) => ({ pattern, use }));
    keys.set(name, [...(keys.get(name) ?? []), ...rules]);
  }

  private declareOutput(element: StyleElement): void {
    element.children([]);
    const { stylesheet } = this;
    const read = (name: string): string | null => element.attribute(name);
    stylesheet.output = element.checking(() => readOutputSettings(read, element, stylesheet.output));
  }

  private declareDecimalFormat({ element, precedence }: Declaration): void {
    element.children([]);
    const written = element.attribute('name');
    const name = written === null ? '' : element.expand(written);
    const entries = Object.entries(DEFAULT_DECIMAL_FORMAT).map(([property, standard]) => {
      const value = element.attribute(property) ?? standard;
      if (standard.length === 1 && Array.from(value).length !== 1) {
        throw element.invalid(`The ${property} must be one character, not ${quote(value)}`, 'XTSE0020');
      }
      return [property, value];
    });
    const format = Object.fromEntries(entries) as DecimalFormat;
    const key = `The decimal format ${name}`.trim();
    const { decimalFormats } = this.stylesheet;
    if (
      this.levels.get(key) === precedence.level &&
      JSON.stringify(decimalFormats.get(name)) !== JSON.stringify(format)
    ) {
      throw element.invalid(`${key} is declared twice, with different values`, 'XTSE1290');
    }
    this.levels.set(key, precedence.level);
    decimalFormats.set(name, format);
  }

  private declareAlias(element: StyleElement): void {
    element.children([]);
    const [from, to] = ['stylesheet-prefix', 'result-prefix'].map((name) => {
      const prefix = element.required(name).trim();
      return element.checking(() => uriOfPrefix(prefix === '#default' ? '' : prefix, element.scope));
    });
    this.stylesheet.aliases.set(from, to);
  }

  /** The name of a declaration, which may replace one of a lower import precedence but not one of its own. */
  private uniqueName(kind: string, { element, precedence }: Declaration): string {
    const name = element.expand(element.required('name'));
    const isTolerated = element.xsl === 'param' && element.module.isLibrary;
    if (this.levels.get(kind + name) === precedence.level && !isTolerated) {
      throw element.invalid(`${kind}${name} is declared twice`, kind === '$' ? 'XTSE0630' : 'XTSE0660');
    }
    this.levels.set(kind + name, precedence.level);
    return name;
  }
}
