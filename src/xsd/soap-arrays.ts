// SOAP 1.1 (§5.4.2) and WSDL 1.1 (§2.2) declare an array in a way that XML Schema would take for an empty type:
//
//   <restriction base="soapenc:Array"><attribute ref="soapenc:arrayType" wsdl:arrayType="xs:int[]"/></restriction>
//
// It means any number of children, of any name, that are each an xs:int.
import { QName, type Element } from '../index.js';
import { WSDL_1 } from '../xml/uris.js';
import { resolveQName, type Name } from './names.js';
import { childrenOf, tokenOf } from './syntax.js';

/** Of SOAP 1.1 and 1.2. Tools declare the arrays of both in the same way. */
export const SOAP_ENCODINGS = ['http://schemas.xmlsoap.org/soap/encoding/', 'http://www.w3.org/2003/05/soap-encoding'];

/** Whether the element is such a `<restriction>`, with no content model of its own. */
export function isEncodedArray(element: Element): boolean {
  const base = element.getName() === 'restriction' ? resolveQName(tokenOf(element, 'base') ?? '', element) : null;
  if (base?.local !== 'Array' || !SOAP_ENCODINGS.includes(base.uri)) return false;
  return childrenOf(element).every((child) => !['sequence', 'choice', 'all', 'group'].includes(child.getName()));
}

/** The name of the type of its items, if it gives one. */
export function itemTypeOf(restriction: Element): Name | null {
  const arrayType = QName.get('arrayType', 'wsdl', WSDL_1);
  const attribute = childrenOf(restriction).find((child) => child.attribute(arrayType) !== null);
  if (attribute === undefined) return null;
  const [item, ...ranks] = attribute.attributeValue(arrayType)!.trim().split('[');
  return ranks.length > 1 ? resolveQName(tokenOf(restriction, 'base')!, restriction) : resolveQName(item, attribute);
}
