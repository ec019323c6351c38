import type { Attribute, Element } from '../../index.js';
import { XSI } from '../../xml/uris.js';
import { anyType } from '../../xsd/built-ins.js';
import { admits, type Schema, type SimpleType, type Type } from '../../xsd/components.js';
import { actualType, allowedChildren } from '../../xsd/instances.js';
import { expanded, nameOf } from '../../xsd/names.js';
import { commonIDType, type TypedValueWalker, type ValueType } from '../value-types.js';

const XML_ID: ValueType = { collapses: false, idType: 'target' };
const INSTANCE_VALUE: ValueType = { collapses: true, idType: null };
const KEEPS_WHITESPACE = ['string', 'normalizedString', 'anySimpleType'];

/**
 * Finds the simple type of each attribute and text, for the checks that libxml2 lacks. A local root needs `rootType`.
 */
export function typedValueWalker(schema: Schema, rootType?: Type): TypedValueWalker {
  return (root, visit) => {
    const pending: [element: Element, parentType: Type][] = [[root, anyType()]];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [element, parentType] = next;
      const declared = (element === root ? rootType : undefined) ?? declaredType(schema, element, parentType);
      if (declared === undefined) continue;
      const type = actualType(schema, element, declared);
      for (const attribute of element.attributes()) {
        const simple = attributeType(schema, attribute, type);
        if (attribute.getNamespaceURI() === XSI) visit(attribute, INSTANCE_VALUE);
        else if (simple !== undefined) visit(attribute, valueTypeOf(simple));
        else if (attribute.getQualifiedName() === 'xml:id') visit(attribute, XML_ID);
      }
      const children = element.elements();
      const text = type.kind === 'simple' ? type : type.text;
      if (children.length === 0 && text !== null) visit(element, valueTypeOf(text));
      for (let i = children.length - 1; i >= 0; i--) pending.push([children[i], type]);
    }
  };
}

/** `undefined` for an element that is skipped or not allowed. */
function declaredType(schema: Schema, element: Element, parentType: Type): Type | undefined {
  const { declared, wildcards } = allowedChildren(parentType);
  const name = nameOf(element);
  const local = declared.get(expanded(name));
  if (local !== undefined) return local[0].type;
  const isChecked = wildcards.some((wildcard) => !wildcard.skips && admits(wildcard, name.uri));
  return isChecked ? (schema.elements.get(expanded(name))?.type ?? anyType()) : undefined;
}

function attributeType(schema: Schema, attribute: Attribute, owner: Type): SimpleType | undefined {
  if (owner.kind === 'simple') return undefined;
  const { uri, local } = nameOf(attribute);
  const use = owner.attributes.find(({ name }) => name.local === local && name.uri === uri);
  const isChecked = owner.anyAttribute !== null && !owner.anyAttribute.skips && admits(owner.anyAttribute, uri);
  return (use ?? (isChecked ? schema.attributes.get(expanded({ uri, local })) : undefined))?.type;
}

function valueTypeOf(type: SimpleType): ValueType {
  const inner = type.innerTypes.map((each) => valueTypeOf(each).idType);
  if (type.valueKind === 'list') return { collapses: true, idType: inner[0] };
  if (type.valueKind === 'union') return { collapses: false, idType: commonIDType(inner) };
  const builtIn = (type.builtIn ?? type).name!.local;
  const idType = builtIn === 'ID' || builtIn === 'IDREF' ? builtIn : null;
  return { collapses: !KEEPS_WHITESPACE.includes(builtIn), idType };
}
