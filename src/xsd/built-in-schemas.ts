// Schemas that others use without shipping them, since their tools have them built in.
import { XS } from '../xml/uris.js';
import { XML } from './names.js';
import { SOAP_ENCODINGS } from './soap-arrays.js';

/** The namespace in which .NET sends the rows of a data set. */
export const DIFFGRAM = 'urn:schemas-microsoft-com:xml-diffgram-v1';
const APACHE_SOAP = 'http://xml.apache.org/xml-soap';

// Patterns stand for enumerations and unions, so that the values are plain strings in typed data.
const XML_ATTRIBUTES = `
  <attribute name="lang">
    <simpleType>
      <restriction base="token"><pattern value="([a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*)?"/></restriction>
    </simpleType>
  </attribute>
  <attribute name="space">
    <simpleType><restriction base="NCName"><pattern value="default|preserve"/></restriction></simpleType>
  </attribute>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>`;

const ENCODED_VALUES = `string boolean float double decimal duration dateTime time date gYearMonth gYear gMonthDay gDay
  gMonth hexBinary base64Binary anyURI QName normalizedString token language Name NMTOKEN NCName ID IDREF integer
  nonPositiveInteger negativeInteger long int short byte nonNegativeInteger unsignedLong unsignedInt unsignedShort
  unsignedByte positiveInteger`;

const anyContent = (processContents: string): string => `
  <sequence><any minOccurs="0" maxOccurs="unbounded" processContents="${processContents}"/></sequence>
  <anyAttribute processContents="${processContents}"/>`;

const alias = (name: string, base: string): string =>
  `<simpleType name="${name}"><restriction base="${base}"/></simpleType><element name="${name}" type="own:${name}"/>`;

const soapEncoding = (): string => `
  <attribute name="arrayType" type="string"/><attribute name="offset" type="string"/>
  <attribute name="itemType" type="QName"/><attribute name="arraySize" type="string"/>
  <attribute name="position" type="string"/><attribute name="root" type="boolean"/>
  <attributeGroup name="commonAttributes">
    <attribute name="id" type="ID"/><attribute name="href" type="anyURI"/>
    <anyAttribute namespace="##other" processContents="lax"/>
  </attributeGroup>
  <attributeGroup name="arrayAttributes">
    <attribute ref="own:arrayType"/><attribute ref="own:offset"/>
    <attribute ref="own:itemType"/><attribute ref="own:arraySize"/>
  </attributeGroup>
  <complexType name="Array">
    <sequence><any minOccurs="0" maxOccurs="unbounded" processContents="lax"/></sequence>
    <attributeGroup ref="own:arrayAttributes"/><attributeGroup ref="own:commonAttributes"/>
  </complexType>
  <complexType name="Struct">${anyContent('lax')}</complexType>
  <element name="Array" type="own:Array"/><element name="Struct" type="own:Struct"/>
  ${alias('base64', 'base64Binary')}
  ${ENCODED_VALUES.split(/\s+/)
    .map((name) => alias(name, name))
    .join('')}`;

/** What Apache Axis calls attachments, DOM nodes and collections. */
const apacheSoap = (): string =>
  'DataHandler Image MimeMultipart PlainText Source octetstream Document Element Map Vector'
    .split(' ')
    .map((name) => `<complexType name="${name}" mixed="true">${anyContent('lax')}</complexType>`)
    .join('');

const unchecked = (name: string): string =>
  `<element name="${name}"><complexType>${anyContent('skip')}</complexType></element>`;

const DECLARATIONS = new Map<string, () => string>([
  [XML, () => XML_ATTRIBUTES],
  ...SOAP_ENCODINGS.map((namespace) => [namespace, soapEncoding] as const),
  [APACHE_SOAP, apacheSoap],
  // A .NET data set is a schema, followed by rows.
  [XS, () => unchecked('schema')],
  [DIFFGRAM, () => unchecked('diffgram')],
]);

/** The text of the schema for a namespace, if one is built in. */
export function builtInSchema(namespace: string): string | undefined {
  const declarations = DECLARATIONS.get(namespace)?.();
  // No prefix but `xml` may be bound to the XML namespace.
  const own = namespace === XML ? '' : `xmlns:own="${namespace}"`;
  return declarations && `<schema xmlns="${XS}" targetNamespace="${namespace}" ${own}>${declarations}</schema>`;
}
