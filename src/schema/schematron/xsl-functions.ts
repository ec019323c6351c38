// `xsl:function`, as far as it is made of XPath, variables and conditions. Peppol's rules test check digits with it.
import { isWhitespace } from '../../xml/characters.js';
import { lookUp } from '../../xpath/bindings.js';
import { ANYTHING, type StaticType } from '../../xpath31/compile/compiled-expr.js';
import type { HostFunction } from '../../xpath31/compile/host.js';
import { HostedExpression, type Host, type HostContext } from '../../xpath31/hosted.js';
import { parseSequenceType } from '../../xpath31/syntax/parser.js';
import { EMPTY, concatenated, stringsOf, type Sequence } from '../../xpath31/values/sequences.js';
import { Frame } from './frame.js';
import type { Query } from './query-binding.js';
import { Scope, type Variable } from './scope.js';
import type { Source } from './source.js';
import type { TypedQuery } from './xpath31-host.js';

type Evaluate = (frame: Frame) => Sequence;

/** Converts a value to the type in an `as` attribute. */
interface Conversion {
  readonly type: StaticType;
  readonly convert: (value: Sequence, frame: Frame) => Sequence;
}

/** A text node atomizes to this, and nothing in such a function can tell the two apart. */
const textNode = (text: string): Sequence => ({ type: 'untypedAtomic', items: [text] });

export class XSLFunctions {
  /** By expanded name and arity. */
  private readonly functions = new Map<string, HostFunction<Frame>>();
  private readonly uncompiled: (() => void)[] = [];

  /** All functions are declared before any is compiled, since they may call one another. */
  declare(outer: Scope): void {
    const { declarations, source, variables } = outer;
    const written = source.required('name').trim();
    // The user's own function takes its place, so that one that cannot be run here need not stop the schema.
    if (lookUp(declarations.customFunctions, written) !== undefined) return;
    if (!written.includes(':')) throw source.invalid(`The name of the function ${written}() needs a prefix`);
    const scope = new Scope(declarations, source, variables, true);
    const content = significant(source);
    const parameters = content.filter((each): each is Source => typeof each !== 'string' && each.name === 'xsl:param');
    const key = `${scope.expandedName(written)}#${parameters.length}`;
    if (this.functions.has(key)) throw source.invalid(`The function ${written}() is defined twice`);
    const result = conversionAt(scope);
    let body: Evaluate;
    this.uncompiled.push(() => {
      body = compileSequence(content.slice(parameters.length), parameters.reduce(withParameter, scope));
    });
    this.functions.set(key, {
      result: result.type,
      call: (caller, args) => result.convert(body(new Frame(caller.node, caller.validation, args)), caller),
    });
  }

  compile(): void {
    for (const compile of this.uncompiled.splice(0)) compile();
  }

  find(name: string, arity: number): HostFunction<Frame> | undefined {
    return this.functions.get(`${name}#${arity}`);
  }
}

function withParameter(scope: Scope, source: Source, index: number): Scope {
  const { type, convert } = conversionAt(scope.at(source));
  return withLocal(scope.at(source), { type, value: (frame) => convert(frame.args[index] as Sequence, frame) });
}

function withLocal(scope: Scope, query: TypedQuery): Scope {
  const variable: Variable = { isGlobal: false, query: () => query };
  return scope.with(scope.expandedName(scope.source.required('name')), variable);
}

function conversionAt(scope: Scope): Conversion {
  const as = scope.source.attribute('as');
  if (as === null) return { type: ANYTHING, convert: (value) => value };
  type Given = HostContext & { readonly value: Sequence };
  const given: HostFunction<Given> = { result: ANYTHING, isLocal: true, call: ({ value }) => value };
  const host: Host<Given> = {
    hasFocus: false,
    namespace: (prefix) => scope.namespace(prefix),
    unboundPrefix: (prefix) => scope.unboundPrefix(prefix),
    variable: () => given,
    function: () => undefined,
    customFunction: () => null,
  };
  const reference = { kind: 'variable', name: { prefix: '', uri: null, local: 'value' } } as const;
  const expression = scope.compiling(() => new HostedExpression(reference, as, host, parseSequenceType(as)));
  return { type: expression.type, convert: (value, { node, shared }) => expression.value({ node, shared, value }) };
}

/** The content without the whitespace between instructions. */
function significant(source: Source): (Source | string)[] {
  return source.content().filter((each) => typeof each !== 'string' || !isWhitespace(each));
}

/** A sequence constructor. A variable is in scope for the instructions after it. */
function compileSequence(content: readonly (Source | string)[], outer: Scope): Evaluate {
  const instructions: Evaluate[] = [];
  let scope = outer;
  for (const each of content) {
    if (typeof each === 'string') instructions.push(() => textNode(each));
    else if (each.name === 'xsl:variable') scope = withLocal(scope.at(each), compileVariable(scope.at(each)));
    else instructions.push(compileInstruction(scope.at(each)));
  }
  return (frame) => concatenated(instructions.map((instruction) => instruction(frame)));
}

function compileVariable(scope: Scope): TypedQuery {
  const { source } = scope;
  const as = source.attribute('as');
  if (source.attribute('select') !== null) return scope.query('select', as) as Query & TypedQuery;
  const content = compileSequence(significant(source), scope);
  if (as === null)
    return { type: { type: 'untypedAtomic', isMany: false }, value: (frame) => textNode(textOf(content(frame))) };
  const { type, convert } = conversionAt(scope);
  return { type, value: (frame) => convert(content(frame), frame) };
}

/** Text runs together, and other values have a space between them. */
function textOf(sequence: Sequence, separator = sequence.type === 'untypedAtomic' ? '' : ' '): string {
  return stringsOf(sequence).join(separator);
}

function compileInstruction(scope: Scope): Evaluate {
  const { source } = scope;
  switch (source.name) {
    case 'xsl:sequence':
      return selectOrContent(scope);
    case 'xsl:value-of': {
      const value = selectOrContent(scope);
      const separator = source.attribute('separator') ?? (source.attribute('select') === null ? '' : ' ');
      if (separator.includes('{')) throw source.invalid('An attribute value template is not supported in separator');
      return (frame) => textNode(textOf(value(frame), separator));
    }
    case 'xsl:text': {
      const text = textNode(source.element.getText());
      return () => text;
    }
    case 'xsl:if':
      return compileBranches([source], scope);
    case 'xsl:choose':
      return compileBranches(source.children('xsl:when', 'xsl:otherwise'), scope);
    default:
      throw source.unsupported('in a function, which can have xsl:variable, sequence, value-of, text, if and choose');
  }
}

function selectOrContent(scope: Scope): Evaluate {
  if (scope.source.attribute('select') === null) return compileSequence(significant(scope.source), scope);
  return scope.query('select').value as Evaluate;
}

function compileBranches(sources: readonly Source[], scope: Scope): Evaluate {
  const branches = sources.map((source) => ({
    test: source.name === 'xsl:otherwise' ? null : scope.at(source).query('test'),
    body: compileSequence(significant(source), scope),
  }));
  return (frame) => branches.find(({ test }) => test?.boolean(frame) ?? true)?.body(frame) ?? EMPTY;
}
