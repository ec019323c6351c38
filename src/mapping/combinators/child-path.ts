// Most paths of a mapping only name children and an attribute, as `total` and `customer/@id` do. Their text is read
// through a cursor, since making a record's nodes would take longer than all the rest.
import { cursorAt, type Cursor } from '../../model/cursor.js';
import type { Node } from '../../model/nodes.js';
import type { StoredNode } from '../../model/stored.js';
import type { XPathOptions } from '../../model/xpath.js';
import { factoryOf } from '../../tree/factory-of.js';
import { Kind } from '../../xml/kind.js';
import type { QName } from '../../xml/qname.js';
import { prefixInScope } from '../../xpath/prefixes.js';
import type { NameTest } from '../../xpath/syntax/ast.js';
import { tryParse } from '../../xpath/syntax/parser.js';

export class ChildPath {
  private constructor(
    private readonly children: readonly NameTest[],
    private readonly attribute: NameTest | null,
  ) {}

  /** `null` for any other kind of XPath. */
  static of(xpath: string): ChildPath | null {
    const expr = tryParse(xpath)?.expr;
    if (expr?.kind !== 'path' || expr.start !== 'context') return null;
    const names: NameTest[] = [];
    for (const [i, { axis, test, predicates }] of expr.steps.entries()) {
      const fitsAxis = axis === 'child' || (axis === 'attribute' && i === expr.steps.length - 1);
      if (!fitsAxis || predicates.length > 0 || test.kind !== 'name' || [test.prefix, test.local].includes('*'))
        return null;
      names.push(test);
    }
    const attribute = expr.steps.at(-1)!.axis === 'attribute' ? names.pop()! : null;
    return new ChildPath(names, attribute);
  }

  /** The text of the one match. `null` leaves it to XPath: for no match or several, `xsi:nil`, or more than one text. */
  textIn(context: Node, options: XPathOptions | undefined): string | null {
    const node = context as StoredNode;
    if (node._kind !== Kind.Element) return null;
    const factoryNamespaces = factoryOf(node)._xpathNamespaces;
    let at: Cursor | null = cursorAt(node);
    for (const { prefix, local } of this.children) {
      at = onlyChild(at, local, prefixInScope(prefix, node, options, factoryNamespaces));
      if (at === null) return null;
    }
    if (this.attribute === null) return at.holdsOneText() && !mayBeNil(at) ? firstText(at) : null;
    const { prefix, local } = this.attribute;
    const uri = prefix && prefixInScope(prefix, node, options, factoryNamespaces);
    for (let each = at.firstAttribute(); each !== null; each = at.nextAttribute(each)) {
      if (isNamed(at.attributeName(each), local, uri)) return at.attributeValue(each);
    }
    return null;
  }
}

function isNamed(name: QName, local: string, uri: string | null): boolean {
  return name._local === local && name._namespace._uri === uri;
}

function onlyChild(parent: Cursor, local: string, uri: string | null): Cursor | null {
  const moveToMatch = (child: Cursor): boolean => {
    while (child.next()) if (child.kind === Kind.Element && isNamed(child.name(), local, uri)) return true;
    return false;
  };
  const [first, second] = [parent.children(), parent.children()];
  return moveToMatch(first) && moveToMatch(second) && !moveToMatch(second) ? first : null;
}

function mayBeNil(element: Cursor): boolean {
  for (let each = element.firstAttribute(); each !== null; each = element.nextAttribute(each)) {
    if (element.attributeName(each)._local === 'nil') return true;
  }
  return false;
}

function firstText(element: Cursor): string {
  const child = element.children();
  child.next();
  return child.text();
}
