import { canonicalize, diff, isElement, isNode, toBytes, xml } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { codeOf, read, root } from '../support/helpers.js';

test('data with the keys of a node is no node', () => {
  const r = root('<r/>');
  for (const data of [{ _kind: 8, _text: '--><x/><!--' }, { _kind: 1 }, { ...r, _kind: 1 }]) {
    expect([isNode(data), isElement(data), r.isEqualNode(data)]).toEqual([false, false, false]);
    for (const use of [() => xml`<a>${data}</a>`, () => r.add(data), () => toBytes(data), () => diff(r, data)]) {
      expect(codeOf(use)).toBe('ILLEGAL_ARGUMENT');
    }
  }
});

/** Wraps whatever is read through it, with one proxy for each object, as a UI framework does. */
function reactive(value, proxies = new WeakMap()) {
  if (typeof value !== 'object' || value === null) return value;
  const get = (target, key, receiver) => reactive(Reflect.get(target, key, receiver), proxies);
  if (!proxies.has(value)) proxies.set(value, new Proxy(value, { get }));
  return proxies.get(value);
}

describe.each([
  ['a plain proxy', (node) => new Proxy(node, {})],
  ['a proxy that wraps what it reads', reactive],
])('%s', (_, wrap) => {
  const items = Array.from({ length: 40 }, (_, i) => `<i ID="i${i}"><b>${i}</b></i>`).join('');
  const SOURCE = `<r k="1"><list xmlns:p="urn:p" p:n="2">${items}</list><z>t</z></r>`;
  const shown = (result) => String(isNode(result) ? result.asXML() : result);

  test.each([
    (list) => list.elements().map((each) => each.attributeValue('ID')),
    (list) => list.attributes().map((each) => each.getValue()),
    (list) => Array.from({ length: 200 }, (_, i) => list.node((i * 17) % 40).getStringValue()),
    (list) => ['i1', 'i2', 'i3'].map((id) => list.elementByID(id).getUniquePath()),
    (list) => Array.from({ length: 30 }, () => list.valueOf('count(//b | .//i | namespace::*)')),
    (list) => list.getStringValue(),
    (list) => list.descendants().length,
    (list) => list.matches('//list'),
    (list) => list.clone(),
    (list) => list.getInnerXML(),
    (list) => canonicalize(list),
    (list) => xml`<a>${list}</a>`,
  ])('%s gives the same, and leaves no proxy in the tree', (use) => {
    const document = read(SOURCE);
    const list = document.getRootElement().element('list');
    expect(shown(use(wrap(list)))).toBe(shown(use(root(SOURCE).element('list'))));
    const children = [...list.content()];
    expect([...children, ...list.attributes()].every((node) => node.getParent() === list)).toBe(true);
    const byIndex = children.map((_, i) => list.node(i));
    const byId = children.map((_, i) => document.elementByID(`i${i}`));
    for (const found of [byIndex, byId, document.selectNodes('//i')]) {
      expect(found.map((node) => children.indexOf(node))).toEqual(children.map((_, i) => i));
    }
    expect(document.getRootElement().asXML()).toBe(SOURCE);
  });

  test('an edit goes to the node itself', () => {
    const r = root('<r k="1" j="2"><a/>t<b/></r>');
    const [a, text, b] = r.content();
    wrap(a).addAttribute('n', 1).addText('x');
    wrap(text).detach();
    wrap(r.attribute('k')).detach();
    wrap(b).before(wrap(a).clone());
    expect([r.asXML(), r.indexOf(wrap(b)), a.node(0).getParent() === a]).toEqual([
      '<r j="2"><a n="1">x</a><a n="1">x</a><b/></r>',
      2,
      true,
    ]);
  });
});
