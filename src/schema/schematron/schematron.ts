// Compiles an ISO Schematron schema (ISO/IEC 19757-3): its declarations, and the rules of the patterns that are active.
import { illegalArgument } from '../../arguments.js';
import { quote } from '../../errors.js';
import type { Element } from '../../index.js';
import type { Schema, SchemaOptions } from '../compile-schema.js';
import { Keys } from './keys.js';
import type { QueryBinding } from './query-binding.js';
import { compileRule, type AbstractRules, type Rule } from './rules.js';
import { Scope, type Declarations, type Variable, type Variables } from './scope.js';
import { Source } from './source.js';
import { validator } from './validator.js';
import { xpath1Binding } from './xpath1-binding.js';
import { xpath31Binding } from './xpath31-binding.js';
import { XSLFunctions } from './xsl-functions.js';

const BINDINGS = new Map<string, QueryBinding>([
  ...['xslt', 'xslt1', 'exslt', 'xpath'].map((name) => [name, xpath1Binding] as const),
  ...['xslt2', 'xslt3', 'xpath2', 'xpath3', 'xpath31'].map((name) => [name, xpath31Binding] as const),
]);

const VARIABLES = ['let', 'xsl:variable', 'xsl:param'];
const IN_SCHEMA = [...VARIABLES, 'ns', 'phase', 'pattern', 'xsl:key', 'xsl:function', 'diagnostics', 'properties'];

const named = (sources: readonly Source[], ...names: string[]): Source[] =>
  sources.filter(({ name }) => names.includes(name!));

export function compileSchematron(root: Element, options: SchemaOptions): Schema['validate'] {
  if (options.phase !== undefined && typeof options.phase !== 'string')
    throw illegalArgument('The option phase', 'a string', options.phase);
  const schema = Source.ofSchema(root, options.resolver ?? null);
  if (schema.name !== 'schema')
    throw schema.invalid(
      `<${root.getQualifiedName()}> is only a part of a schema: compile the <schema> that includes it`,
    );
  const children = schema.children(...IN_SCHEMA);
  const declarations: Declarations = {
    binding: bindingOf(schema),
    namespaces: new Map(named(children, 'ns').map((ns) => [ns.required('prefix').trim(), ns.attribute('uri') ?? ''])),
    keys: new Keys(),
    xslFunctions: new XSLFunctions(),
    customFunctions: options.functions,
    hasResolver: options.resolver != null,
  };
  const phase = phaseOf(schema, named(children, 'phase'), options.phase);
  const patterns = named(children, 'pattern');
  const active = activePatterns(patterns, phase).map((pattern) => ({ pattern, content: contentOf(pattern, patterns) }));

  const globals = new Globals(new Scope(declarations, schema, () => undefined));
  const scope = globals.inner(
    named([...children, ...(phase?.children('active', ...VARIABLES) ?? [])], ...VARIABLES),
    globals.outermost,
  );
  const scopes = active.map(({ content }) => globals.inner(named(content, ...VARIABLES), scope));
  for (const key of named(children, 'xsl:key')) declarations.keys.declare(scope.at(key));
  for (const each of named(children, 'xsl:function')) {
    if (declarations.binding === xpath1Binding) throw each.unsupported('without queryBinding="xslt2"');
    declarations.xslFunctions.declare(scope.at(each));
  }
  globals.compile();
  declarations.keys.compile();
  declarations.xslFunctions.compile();

  const everyRule = patterns.flatMap((pattern) =>
    pattern.attribute('is-a') === null ? contentOf(pattern, patterns) : [],
  );
  const rules = active.flatMap(({ pattern, content }, i): Rule[] => {
    const abstractRules: AbstractRules = (id) =>
      [...content, ...everyRule].find((rule) => rule.isAbstract && idOf(rule) === id);
    const concrete = named(content, 'rule').filter((rule) => !rule.isAbstract);
    return concrete.map((rule) => compileRule(pattern, scopes[i].at(rule), abstractRules));
  });
  return validator(rules);
}

function bindingOf(schema: Source): QueryBinding {
  const name = schema.attribute('queryBinding')?.trim() ?? 'xslt';
  const binding = BINDINGS.get(name.toLowerCase());
  if (binding !== undefined) return binding;
  throw schema.invalid(`The query binding ${quote(name)} is not supported: use ${[...BINDINGS.keys()].join(', ')}`);
}

function idOf(source: Source): string | undefined {
  return source.attribute('id')?.trim();
}

/** `null` if all patterns are active. */
function phaseOf(schema: Source, phases: readonly Source[], wanted = '#DEFAULT'): Source | null {
  const id = wanted === '#DEFAULT' ? (schema.attribute('defaultPhase')?.trim() ?? '#ALL') : wanted;
  if (id === '#ALL') return null;
  const phase = phases.find((each) => idOf(each) === id);
  if (phase === undefined)
    throw schema.invalid(`The schema has no phase ${quote(id)}, only ${[...phases.map(idOf), '#ALL'].join(', ')}`);
  phase.refuse('from', 'when');
  return phase;
}

function activePatterns(patterns: readonly Source[], phase: Source | null): Source[] {
  const concrete = patterns.filter((pattern) => !pattern.isAbstract);
  if (phase === null) return concrete;
  const ids = named(phase.children('active', ...VARIABLES), 'active').map((active) => {
    const id = active.required('pattern').trim();
    if (concrete.some((pattern) => idOf(pattern) === id)) return id;
    throw active.invalid(`No pattern has the ID ${quote(id)}`);
  });
  return concrete.filter((pattern) => ids.includes(idOf(pattern)!));
}

/** The variables and rules of a pattern, or of the abstract one that it is an instance of. */
function contentOf(pattern: Source, patterns: readonly Source[]): Source[] {
  pattern.refuse('documents');
  const id = pattern.attribute('is-a')?.trim();
  if (id === undefined) return pattern.children('rule', ...VARIABLES);
  const base = patterns.find((each) => each.isAbstract && idOf(each) === id);
  if (base === undefined) throw pattern.invalid(`No abstract pattern has the ID ${quote(id)}`);
  // Of two parameters with one name, the first counts.
  const parameters = pattern
    .children('param')
    .map((each) => [each.required('name').trim(), each.attribute('value') ?? ''] as const);
  return contentOf(pattern.follow(base.element, new Map(parameters.reverse())), patterns);
}

/**
 * The variables of the schema, the phase and the patterns. Their order does not matter. The standard's own stylesheets
 * make them all global, so a name that is not in scope is looked for in the other patterns too.
 */
class Globals {
  readonly outermost: Scope;
  private readonly all: [name: string, variable: Variable][] = [];

  constructor(scope: Scope) {
    this.outermost = scope.at(scope.source, (name) => this.all.find(([each]) => each === name)?.[1]);
  }

  /** `outer` with the variables that these elements define. */
  inner(sources: readonly Source[], outer: Scope): Scope {
    const own = new Map<string, Variable>();
    const variables: Variables = (name) => own.get(name) ?? outer.variables(name);
    for (const source of sources) {
      const [name, variable] = outer.at(source, variables).define(true);
      own.set(name, variable);
      this.all.push([name, variable]);
    }
    return outer.at(outer.source, variables);
  }

  compile(): void {
    for (const [, variable] of this.all) variable.query();
  }
}
