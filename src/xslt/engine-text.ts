import { DocumentHelper, VisitorSupport, isDocument, type Document, type Element, type Entity } from '../index.js';
import { XSLTException } from './errors.js';

/** A node as saxon-js gets it: with no DOCTYPE and no entity references, since its parser reads no DTD. */
export function engineText(node: Document | Element): string {
  const parts = isDocument(node) ? [...node.nodeIterator()] : [node];
  const root = isDocument(node) ? node.getRootElement()! : node;
  return parts.map((part) => (part === root ? standalone(root) : part).asXML()).join('');
}

/** The element, or a copy if it needs entities replaced, or prefixes that its ancestors declare. */
function standalone(element: Element): Element {
  if (element.getParent() === null && entitiesIn(element).length === 0) return element;
  const copy = element.createCopy();
  for (let at = element.getParent(); at !== null; at = at.getParent()) {
    for (const namespace of at.declaredNamespaces()) {
      const prefix = namespace.getPrefix();
      if (prefix !== '' && copy.getNamespaceForPrefix(prefix) === null) copy.add(namespace);
    }
  }
  for (const entity of entitiesIn(copy)) {
    if (entity.getText() === '') {
      const problem = `The entity &${entity.getName()}; in ${entity.getParent()!.getPath()} was not loaded`;
      throw new XSLTException('RESOURCE_NOT_LOADED', {
        problem,
        advice: 'give the reader an entityResolver',
        option: 'entityResolver',
      });
    }
    entity.replaceWith(DocumentHelper.createText(entity.getText()));
  }
  return copy;
}

function entitiesIn(element: Element): Entity[] {
  const entities: Entity[] = [];
  element.accept(Object.assign(new VisitorSupport(), { visitEntity: (entity: Entity) => entities.push(entity) }));
  return entities;
}
