// saxon-js lets any stylesheet run JavaScript, and has no switch against that. This refuses the known ways to it.
import type { Branch, Element } from '../../index.js';
import { placeOf } from '../../peers/messages.js';
import { XSLT } from '../../xml/uris.js';
import { XSLTException } from '../errors.js';

const FUNCTIONS = 'http://www.w3.org/2005/xpath-functions';
const JAVASCRIPT_NAMESPACE = /saxonica\.com\/ns\/(?:interactiveXSLT|globalJS)/;
const NAME = String.raw`[\p{L}_][\p{L}\p{N}_.-]*`;
// Numbers are matched too, so that none hides the start of a name.
const TOKEN = new RegExp(String.raw`\d[\d.]*(?:[eE][+-]?\d+)?|(?:(${NAME}):)?(${NAME})(\s*[(#])?`, 'gu');
/** Functions that reach other functions by a computed name. */
const INDIRECT = ['function-lookup', 'transform', 'load-xquery-module'];

/** Throws if `tree` holds XSLT that could call JavaScript. */
export function refuseJavaScript(tree: Branch): void {
  const elements = tree.selectElements('descendant-or-self::*');
  const isXSLT = (element: Element): boolean =>
    [element, ...element.attributes()].some((node) => node.getNamespaceURI() === XSLT);
  if (!elements.some(isXSLT)) return;
  const expandsText = elements.some((element) => element.attribute('expand-text') !== null);
  for (const element of elements) {
    const feature = unsafeFeatureOf(element, expandsText);
    if (feature === null) continue;
    const problem = `The stylesheet uses ${feature} (${placeOf(element)}), through which it can run JavaScript`;
    const advice = 'if you trust it, pass { trusted: true }';
    throw new XSLTException('UNTRUSTED_STYLESHEET', { problem, advice, option: 'trusted' });
  }
}

function unsafeFeatureOf(element: Element, expandsText: boolean): string | null {
  const isInstruction = element.getNamespaceURI() === XSLT;
  if (isInstruction && element.getName() === 'evaluate') return 'xsl:evaluate';
  const expressions = expandsText && element.getText().includes('{') ? [element.getText()] : [];
  for (const attribute of element.attributes()) {
    const isRead = isInstruction || attribute.getNamespaceURI() === XSLT;
    if (isRead && attribute.getName().startsWith('_')) return `the shadow attribute ${attribute.getName()}`;
    if (isRead || attribute.getValue().includes('{')) expressions.push(attribute.getValue());
  }
  const namespaces = [element.getNamespace(), ...element.declaredNamespaces()].map((each) => each.getURI());
  for (const attribute of element.attributes()) namespaces.push(attribute.getNamespaceURI());
  for (const text of [...namespaces, ...expressions]) {
    const found = JAVASCRIPT_NAMESPACE.exec(text);
    if (found !== null) return `the namespace http://${found[0]}`;
  }
  for (const [, prefix, name, call] of expressions.flatMap((text) => [...text.matchAll(TOKEN)])) {
    if (call === undefined || !INDIRECT.includes(name)) continue;
    const uri = prefix === undefined ? undefined : element.getNamespaceForPrefix(prefix)?.getURI();
    if ((uri ?? FUNCTIONS).trim() === FUNCTIONS) return `${name}()`;
  }
  return null;
}
