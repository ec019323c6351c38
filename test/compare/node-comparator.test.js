import { Namespace, NodeComparator, QName } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { read, root } from '../support/helpers.js';

describe('NodeComparator', () => {
  const { compare, compareContent } = new NodeComparator();

  // The signs are those of dom4j 2.1, which has none for the last pair.
  test.each([
    ['<a x="1" y="2"/>', '<a y="2" x="1"/>', 0],
    ['<a y="1" x="2"/>', '<a y="2" x="1"/>', -1],
    ['<a z="1"/>', '<a a="1" b="1"/>', -1],
    ['<b/>', '<a xmlns="u"/>', -1],
    ['<a xmlns="u"/>', '<k:a xmlns:k="u"/>', -1],
    ['<a k:n="1" xmlns:k="u"/>', '<a j:n="1" xmlns:j="u"/>', 1],
    ['<a xmlns:k="u"/>', '<a>t</a>', 1],
    ['<a xmlns:k="u"/>', '<a xmlns:j="v"/>', -1],
    ['<a>x</a>', '<a><![CDATA[x]]></a>', -1],
    ['<a>z</a>', '<a>a<b/></a>', -1],
    ['<a><?p b?></a>', '<a><?q a?></a>', -1],
    ['<!DOCTYPE a><a/>', '<a/>', 1],
    ['<!DOCTYPE a SYSTEM "b"><a/>', '<!DOCTYPE b SYSTEM "a"><a/>', 1],
    ['<a y="1" x="1"/>', '<a x="1" z="1"/>', -1],
  ])('%j against %j is %i', (a, b, sign) => {
    expect([compare(read(a), read(b)), compare(read(b), read(a))]).toEqual([sign, -sign || 0]);
  });

  test('orders names, namespaces, strings and content too', () => {
    const signs = [
      compare(QName.get('a'), QName.get('b')),
      compare(Namespace.get('b'), Namespace.get('a')),
      compare('a', 'B'),
    ];
    expect([...signs, compareContent(root('<a>t</a>'), root('<b>t</b>'))]).toEqual([-1, 1, 1, 0]);
  });
});
