// Compiles the content of a template: each instruction becomes a closure over a frame.
import { DynamicError } from '../errors.js';
import { EXSLT, expandedName } from '../names.js';
import { NOTHING, sequence, type Instruction } from '../runtime/control.js';
import type { Context } from './context.js';
import type { Content, StyleElement } from './element.js';
import { compileFunctionResult, compileResultDocument } from './extensions.js';
import {
  compileApplyImports,
  compileApplyTemplates,
  compileCallTemplate,
  compileChoose,
  compileForEach,
  compileIf,
  compileMessage,
} from './flow.js';
import { compileNumber } from './number.js';
import {
  compileAttribute,
  compileComment,
  compileCopy,
  compileCopyOf,
  compileElement,
  compileLiteralElement,
  compileProcessingInstruction,
  compileText,
  compileValueOf,
} from './result-nodes.js';
import { faultInAttributes, isKnownElement, misplaced, notInVersion1, splitLeading } from './syntax.js';
import { compileParameter, compileVariable } from './variables.js';

type InstructionCompiler = (element: StyleElement, context: Context) => Instruction;

const COMPILERS: ReadonlyMap<string, InstructionCompiler> = new Map<string, InstructionCompiler>([
  ['apply-imports', compileApplyImports],
  ['apply-templates', compileApplyTemplates],
  ['attribute', compileAttribute],
  ['call-template', compileCallTemplate],
  ['choose', compileChoose],
  ['comment', compileComment],
  ['copy', compileCopy],
  ['copy-of', compileCopyOf],
  ['element', compileElement],
  ['fallback', () => NOTHING],
  ['for-each', compileForEach],
  ['if', compileIf],
  ['message', compileMessage],
  ['number', compileNumber],
  ['processing-instruction', compileProcessingInstruction],
  ['text', compileText],
  ['value-of', compileValueOf],
  ['variable', compileVariable],
]);

const EXTENSIONS: ReadonlyMap<string, InstructionCompiler> = new Map([
  [expandedName(`${EXSLT}/common`, 'document'), compileResultDocument],
  [expandedName(`${EXSLT}/functions`, 'result'), compileFunctionResult],
]);

export function compileContent(content: readonly Content[], context: Context): Instruction {
  return context.block(() => sequence(content.map((child) => compileChild(child, context))));
}

/** The content of an `xsl:template` or a `func:function`, which may begin with parameters. */
export function compileBody(element: StyleElement, context: Context): Instruction {
  const [parameters, rest] = splitLeading(element, 'param');
  return sequence([...parameters.map((each) => compileParameter(each, context)), compileContent(rest, context)]);
}

function compileChild(child: Content, context: Context): Instruction {
  if (typeof child === 'string') return (frame) => frame.out.text(child);
  const { _local: local, _namespace: namespace } = child.node._name;
  if (child.xsl === null && child.extensions.includes(namespace._uri)) {
    const compile = EXTENSIONS.get(expandedName(namespace._uri, local));
    if (compile !== undefined) return compile(child, context);
    return compileFallback(child, context, new DynamicError(`There is no extension element ${child.name}`, 'XTDE1450'));
  }
  const compile = child.xsl === null ? compileLiteralElement : COMPILERS.get(child.xsl);
  if (compile === undefined) {
    // What a misplaced xsl:param declares would be missed later, with a less helpful error.
    if (!child.isForwardsCompatible || child.xsl === 'param') throw misplaced(child, placeFor(child));
    const fault = isKnownElement(child)
      ? new DynamicError(`${child.name} cannot stand ${placeFor(child)}`, 'XTSE0010')
      : notInVersion1(child.name, 'XTDE1450');
    return compileFallback(child, context, fault);
  }
  const fault = faultInAttributes(child);
  if (fault === null) return compile(child, context);
  if (child.isForwardsCompatible && child.xsl !== 'variable') return compileFallback(child, context, fault);
  throw child.invalid(fault.reason, fault.specCode);
}

function placeFor({ xsl, node }: StyleElement): string {
  const parent = node.getParent()!.getQualifiedName();
  const isLate = (xsl === 'param' && parent.endsWith('template')) || (xsl === 'sort' && parent.endsWith('for-each'));
  return isLate ? `after other content of ${parent}` : `in ${parent}`;
}

/** §15: an instruction that this engine lacks runs its `xsl:fallback`, or else fails when it is reached. */
function compileFallback(element: StyleElement, context: Context, fault: DynamicError): Instruction {
  const fallbacks = element.content().filter((child) => typeof child !== 'string' && child.xsl === 'fallback');
  if (fallbacks.length > 0) {
    return sequence(fallbacks.map((fallback) => compileContent((fallback as StyleElement).content(), context)));
  }
  return (frame) => {
    frame.transformation.site = element.node;
    throw fault;
  };
}
