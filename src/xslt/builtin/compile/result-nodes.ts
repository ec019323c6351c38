// The instructions that make the nodes of the result (XSLT 1.0 §7 and §11.3).
import { XMLException, quote } from '../../../errors.js';
import { attributesOf } from '../../../model/navigation.js';
import { Kind } from '../../../xml/kind.js';
import { isNCName } from '../../../xml/name-rules.js';
import { Namespace, XML_URI } from '../../../xml/namespace.js';
import { QName } from '../../../xml/qname.js';
import { XSLT } from '../../../xml/uris.js';
import { toString } from '../../../xpath/engine/values.js';
import { DynamicError } from '../errors.js';
import { splitName, tokensOf, uriOfPrefix } from '../names.js';
import { capturing, sequence, type Instruction, type Pending } from '../runtime/control.js';
import type { Frame } from '../runtime/frame.js';
import { NO_ARGUMENTS, callTemplate } from '../runtime/templates.js';
import { TextCollector } from '../tree/builder.js';
import { copyDeep, copyLeaf } from '../tree/copy.js';
import type { TreeElement } from '../tree/nodes.js';
import { Scope } from '../tree/scope.js';
import type { Context } from './context.js';
import type { StyleElement } from './element.js';
import { compileExpression, compileValueTemplate, fill, fromTemplates, optionalTemplate } from './expressions.js';
import { faultInAttributes, missing } from './syntax.js';

export function compileLiteralElement(element: StyleElement, context: Context): Instruction {
  const { aliases } = context.stylesheet;
  const name = aliasedName(element.node._name, aliases);
  const scope = literalScopeOf(element, context);
  const sets = element.attribute('use-attribute-sets', XSLT);
  const isNew = sets === null && aliases.size === 0;
  const attributes = attributesOf(element.node)
    .filter(({ _name }) => _name._namespace._uri !== XSLT)
    .map(({ _name, _text }): Instruction => {
      const attributeName = _name._namespace._uri === '' ? _name : aliasedName(_name, aliases);
      const value = compileValueTemplate(_text, element, context);
      return (frame) => frame.out.attribute(attributeName, fill(value, frame), isNew);
    });
  const body = sequence([
    compileAttributeSets(sets, element, context),
    ...attributes,
    context.compile(element.content()),
  ]);
  return (frame) => inElement(name, scope, body, frame);
}

export function compileElement(element: StyleElement, context: Context): Instruction {
  const nameOf = compileName(element, context);
  const sets = compileAttributeSets(element.attribute('use-attribute-sets'), element, context);
  const body = sequence([sets, context.compile(element.content())]);
  return (frame) => inElement(nameOf(frame), null, body, frame);
}

export function compileAttribute(element: StyleElement, context: Context): Instruction {
  const nameOf = compileName(element, context);
  return withText(element, context, (frame, value) => frame.out.attribute(nameOf(frame), value));
}

export function compileText(element: StyleElement): Instruction {
  const [text = '', ...rest] = element.content();
  if (typeof text !== 'string' || rest.length > 0) throw element.invalid('xsl:text can hold only text', 'XTSE0010');
  return element.isYes('disable-output-escaping')
    ? (frame) => frame.out.rawText(text)
    : (frame) => frame.out.text(text);
}

export function compileValueOf(element: StyleElement, context: Context): Instruction {
  element.children([]);
  const select = compileExpression(element.required('select'), 'string', element, context);
  if (element.isYes('disable-output-escaping')) return (frame) => frame.out.rawText(select.evaluate(frame));
  return (frame) => frame.out.text(select.evaluate(frame));
}

/** A space parts what would end the comment, as §7.4 says. */
export function compileComment(element: StyleElement, context: Context): Instruction {
  return withText(element, context, (frame, text) => frame.out.comment(text.replace(/-(?=-|$)/g, '- ')));
}

export function compileProcessingInstruction(element: StyleElement, context: Context): Instruction {
  const template = compileValueTemplate(element.required('name'), element, context);
  const targetOf = fromTemplates([template], element, ([written]) => {
    const target = written!.trim();
    if (isNCName(target) && target.toLowerCase() !== 'xml') return target;
    throw new DynamicError(`${quote(written)} cannot be the name of a processing instruction`, 'XTDE0890');
  });
  return withText(element, context, (frame, text) =>
    frame.out.instruction(targetOf(frame), text.replace(/^[ \t\n\r]+/, '').replaceAll('?>', '? >')),
  );
}

export function compileCopy(element: StyleElement, context: Context): Instruction {
  const content = context.compile(element.content());
  const body = sequence([compileAttributeSets(element.attribute('use-attribute-sets'), element, context), content]);
  const site = element.node;
  return (frame) => {
    const node = frame.current;
    if (node._kind === Kind.Element) return inElement(node._name, (node as TreeElement)._scope, body, frame);
    if (node._kind === Kind.Document) return content(frame);
    frame.transformation.site = site;
    copyLeaf(node, frame.out);
  };
}

export function compileCopyOf(element: StyleElement, context: Context): Instruction {
  element.children([]);
  const select = compileExpression(element.required('select'), 'value', element, context);
  return (frame) => {
    const value = select.evaluate(frame);
    if (typeof value !== 'object') frame.out.text(toString(value));
    else for (const node of value) copyDeep(node, frame.out);
  };
}

/** §7.1.4. `names` is the value of a `use-attribute-sets`. */
export function compileAttributeSets(names: string | null, element: StyleElement, context: Context): Instruction {
  return sequence(
    tokensOf(names).map((name): Instruction => {
      const set = context.stylesheet.attributeSets.get(element.expand(name));
      if (set === undefined) return missing(element, `attribute set named ${name}`, 'XTSE0710');
      return (frame) => callTemplate(set, NO_ARGUMENTS, frame);
    }),
  );
}

/** Runs the content of `element`, and gives its text to `use`. */
export function withText(
  element: StyleElement,
  context: Context,
  use: (frame: Frame, text: string) => void,
): Instruction {
  const content = element.content();
  const site = element.node;
  const finish = (frame: Frame, text: string): void => {
    frame.transformation.site = site;
    use(frame, text);
  };
  const [only = ''] = content;
  if (content.length < 2 && typeof only === 'string') return (frame) => finish(frame, only);
  if (content.length < 2 && typeof only !== 'string' && isPlainValueOf(only)) {
    const select = compileExpression(only.required('select'), 'string', only, context);
    return (frame) => finish(frame, select.evaluate(frame));
  }
  return capturing(context.compile(content), TextCollector, (frame, { value }) => finish(frame, value));
}

function isPlainValueOf(element: StyleElement): boolean {
  return element.xsl === 'value-of' && element.node._first === null && faultInAttributes(element) === null;
}

function inElement(name: QName, scope: Scope | null, body: Instruction, frame: Frame): Pending {
  const { out } = frame;
  out.startElement(name, scope);
  const pending = body(frame);
  return pending ? pending.followedBy(out.endElement.bind(out)) : out.endElement();
}

/** The name that an `xsl:element` or an `xsl:attribute` gives (§7.1.2 and §7.1.3). */
function compileName(element: StyleElement, context: Context): (frame: Frame) => QName {
  const isAttribute = element.xsl === 'attribute';
  const name = compileValueTemplate(element.required('name'), element, context);
  let latest: { readonly written: string; readonly uri: string | null; readonly name: QName } | null = null;
  return fromTemplates([name, optionalTemplate('namespace', element, context)], element, ([written, uri]) => {
    if (latest?.written !== written || latest.uri !== uri) {
      latest = { written: written!, uri, name: computeName(written!, uri, isAttribute, element.scope) };
    }
    return latest.name;
  });
}

function computeName(written: string, given: string | null, isAttribute: boolean, scope: Scope): QName {
  const [prefix, local] = splitName(written);
  if (isAttribute && prefix === '' && local === 'xmlns') {
    throw new DynamicError('xsl:attribute cannot make a namespace declaration', 'XTDE0855');
  }
  const uri = given ?? (isAttribute && prefix === '' ? '' : uriOfPrefix(prefix, scope));
  const isReserved = prefix === 'xml' || prefix === 'xmlns';
  try {
    return QName._intern(local, namespaceFor(isReserved ? '' : prefix, uri));
  } catch (error) {
    throw error instanceof XMLException ? new DynamicError(error.message, 'XTDE0835') : error;
  }
}

/** The prefix is only a wish, which two URIs cannot grant. */
function namespaceFor(prefix: string, uri: string): Namespace {
  return uri === XML_URI ? Namespace.XML_NAMESPACE : Namespace.get(uri === '' ? '' : prefix, uri);
}

function aliasedName(name: QName, aliases: ReadonlyMap<string, string>): QName {
  const uri = aliases.get(name._namespace._uri);
  return uri === undefined ? name : QName._intern(name._local, namespaceFor(name._namespace._prefix, uri));
}

/** §7.1.1. Elements with the same namespaces share one scope, so that only the outermost declares them. */
function literalScopeOf({ scope: written, excluded }: StyleElement, context: Context): Scope {
  const { literalScopes, stylesheet } = context.compilation;
  const known = literalScopes.get(written);
  if (known?.excluded === excluded) return known.scope;
  const scope = new Scope(Scope.EMPTY);
  for (const { _prefix: prefix, _uri: uri } of written.all()) {
    const result = stylesheet.aliases.get(uri) ?? uri;
    if (!excluded.includes(uri) && result !== '') scope.bind(namespaceFor(prefix, result));
  }
  literalScopes.set(written, { excluded, scope });
  return scope;
}
