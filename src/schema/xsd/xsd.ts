import { QName, type Attribute, type Element } from '../../index.js';
import { keyOf, resolveName, type Language, type Typing, type ValueType } from '../language.js';
import { Components, namesIn, type Part } from './components.js';
import { Imports } from './imports.js';
import { Types, type Members, type Type } from './types.js';

const INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';
const XML_ID: ValueType = { collapses: false, role: 'target' };
const INSTANCE_VALUE: ValueType = { collapses: true, role: null };

export const xsd: Language = {
  validator: 'XsdValidator',
  // libxml2 reads no more than 2,048 levels.
  maxDepth: 2000,
  link(files) {
    const { entry, omission, units } = new Imports(files);
    return { entry, omission, typing: () => typingBy(new Components(units)) };
  },
};

function typingBy(components: Components): Typing {
  const types = new Types(components);
  const instanceType = QName.get('type', 'xsi', INSTANCE);

  /** The type of a member, or `undefined` if it is skipped or not allowed. */
  function typeOf(node: Element | Attribute, kind: 'element' | 'attribute', members: Members): Type | undefined {
    const name = keyOf(node.getNamespaceURI(), node.getName());
    const local = members.declared.get(name);
    if (local !== undefined) return types.of(local);
    const global = components.get(kind, name);
    const isAllowed = members.wildcards.some((allows) => allows(node.getNamespaceURI())) || standsIn(global, members);
    return !isAllowed ? undefined : global === undefined ? types.any : types.of(global);
  }

  function standsIn(declaration: Part | undefined, members: Members): boolean {
    const [head] = declaration === undefined ? [] : namesIn(declaration, 'substitutionGroup');
    return head !== undefined && (members.declared.has(head) || standsIn(components.get('element', head), members));
  }

  function actualType(element: Element, declared: Type): Type {
    const name = element.attributeValue(instanceType);
    if (name === null) return declared;
    return types.named(resolveName(name, element, element.getNamespaceForPrefix('')?.getURI() ?? ''));
  }

  return (root, visit) => {
    const pending: [Element, Members][] = [[root, types.any.elements]];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [element, siblings] = next;
      const declared = typeOf(element, 'element', siblings);
      if (declared === undefined) continue;
      const type = actualType(element, declared);
      for (const attribute of element.attributes()) {
        const value = typeOf(attribute, 'attribute', type.attributes)?.value;
        if (attribute.getNamespaceURI() === INSTANCE) visit(attribute, INSTANCE_VALUE);
        else if (value != null) visit(attribute, value);
        else if (attribute.getQualifiedName() === 'xml:id') visit(attribute, XML_ID);
      }
      const children = element.elements();
      if (children.length === 0 && type.value !== null) visit(element, type.value);
      for (let i = children.length - 1; i >= 0; i--) pending.push([children[i], type.elements]);
    }
  };
}
