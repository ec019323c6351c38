// Schemas that others import from the W3C's site, which a resolver seldom serves.
import { XML, XS } from './names.js';

// Patterns stand for enumerations and unions, so that the values are plain strings in typed data.
const XML_ATTRIBUTES = `<schema xmlns="${XS}" targetNamespace="${XML}">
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
  </attributeGroup>
</schema>`;

/** The text of each by its target namespace. */
export const BUILT_IN_SCHEMAS: ReadonlyMap<string, string> = new Map([[XML, XML_ATTRIBUTES]]);
