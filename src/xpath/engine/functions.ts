// The core function library. Arguments have been counted by the parser.
import { joinText } from '../../errors.js';
import { stringValue } from '../../model/navigation.js';
import type { StoredNode } from '../../model/stored.js';
import { normalizeSpace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import type { Call, Expr } from '../syntax/ast.js';
import type { Compiler, Evaluate } from './closures.js';
import { compileCount } from './count.js';
import { elementsWithIds } from './id-table.js';
import { createTranslate, stringLength, substring, substringAfter, substringBefore } from './strings.js';
import { parseNumber, toString, type Value } from './values.js';

export type Implementation = (args: readonly Expr[], compiler: Compiler) => Evaluate<Value>;

export function compileCall({ name, args }: Call, compiler: Compiler): Evaluate<Value> {
  return FUNCTIONS[name](args, compiler);
}

type Conversion = 'string' | 'number' | 'boolean' | 'nodes' | 'first';
type Converted<As extends Conversion> = ReturnType<ReturnType<Compiler[As]>>;

export function unary<As extends Conversion>(as: As, apply: (value: Converted<As>) => Value): Implementation {
  return ([arg], compiler) => {
    const value = compiler[as](arg) as Evaluate<Converted<As>>;
    return (node, run) => apply(value(node, run));
  };
}

function ofTwoStrings(apply: (a: string, b: string) => Value): Implementation {
  return (args, compiler) => {
    const [a, b] = args.map((arg) => compiler.string(arg));
    return (node, run) => apply(a(node, run), b(node, run));
  };
}

export function nameOf(node: StoredNode | null, part: '_local' | '_qualified'): string {
  if (node === null) return '';
  if (node._kind === Kind.Element || node._kind === Kind.Attribute) return node._name[part];
  return node._kind === Kind.Instruction || node._kind === Kind.Namespace ? node.getName()! : '';
}

export function namespaceOf(node: StoredNode | null): string {
  return node?._kind === Kind.Element || node?._kind === Kind.Attribute ? node._name._namespace._uri : '';
}

export function isInLanguage(node: StoredNode, wanted: string): boolean {
  for (let at: StoredNode | null = node; at !== null; at = at._parent) {
    const language = at._kind === Kind.Element ? at.attributeValue('xml:lang') : null;
    if (language !== null) return `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
  }
  return false;
}

const FUNCTIONS: Readonly<Record<string, Implementation>> = {
  last: () => (_node, run) => run.size,
  position: () => (_node, run) => run.position,
  count: ([arg], compiler) => compileCount(arg, compiler),
  id: ([arg], compiler) => {
    const argument = compiler.value(arg);
    return (node, run) => {
      const value = argument(node, run);
      const ids = typeof value === 'object' ? value.map(stringValue).join(' ') : toString(value);
      return run.sort(elementsWithIds(ids, run.topOf(node)));
    };
  },
  'local-name': unary('first', (node) => nameOf(node, '_local')),
  name: unary('first', (node) => nameOf(node, '_qualified')),
  'namespace-uri': unary('first', namespaceOf),

  string: ([arg], compiler) => compiler.string(arg),
  concat: (args, compiler) => {
    const parts = args.map((arg) => compiler.string(arg));
    return (node, run) => parts.reduce((text, part) => joinText(text, part(node, run)), '');
  },
  'starts-with': ofTwoStrings((text, part) => text.startsWith(part)),
  'ends-with': ofTwoStrings((text, part) => text.endsWith(part)),
  contains: ofTwoStrings((text, part) => text.includes(part)),
  'substring-before': ofTwoStrings(substringBefore),
  'substring-after': ofTwoStrings(substringAfter),
  substring: ([textArg, ...numberArgs], compiler) => {
    const text = compiler.string(textArg);
    const [start, length] = numberArgs.map((arg) => compiler.number(arg));
    return (node, run) => substring(text(node, run), start(node, run), length?.(node, run));
  },
  'string-length': unary('string', stringLength),
  'normalize-space': unary('string', normalizeSpace),
  translate: (args, compiler) => {
    const [text, from, to] = args.map((arg) => compiler.string(arg));
    const translate = createTranslate();
    return (node, run) => translate(text(node, run), from(node, run), to(node, run));
  },
  'upper-case': unary('string', (text) => text.toUpperCase()),
  'lower-case': unary('string', (text) => text.toLowerCase()),

  boolean: ([arg], compiler) => compiler.boolean(arg),
  not: unary('boolean', (value) => !value),
  true: () => () => true,
  false: () => () => false,
  lang: ([arg], compiler) => {
    const wanted = compiler.string(arg);
    return (node, run) => isInLanguage(node, wanted(node, run));
  },

  number: ([arg], compiler) => compiler.number(arg),
  sum: unary('nodes', (nodes) => nodes.reduce((sum, node) => sum + parseNumber(stringValue(node)), 0)),
  floor: unary('number', Math.floor),
  ceiling: unary('number', Math.ceil),
  round: unary('number', Math.round),
};
