import { DefaultElement, DocumentHelper } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { read, root } from '../support/helpers.js';

describe('what test runners and loggers use', () => {
  test('a node in JSON is its XML', () => {
    const r = root('<r k="1">&lt;</r>');
    expect(JSON.parse(JSON.stringify([r, r.attribute(0), r.node(0)]))).toEqual(['<r k="1">&lt;</r>', 'k="1"', '&lt;']);
  });

  test("nodeType and nodeName are the DOM's, and a subclass may have its own", () => {
    const nodes = read('<k:r xmlns:k="urn:k">t<![CDATA[c]]><!--c--><?p?></k:r>').selectNodes('/ | //node()');
    expect(nodes.map((node) => `${node.nodeType} ${node.nodeName}`).join()).toBe(
      '9 #document,1 k:r,3 #text,4 #cdata-section,8 #comment,7 p',
    );
    const mine = Object.assign(new DefaultElement('a'), { nodeType: 'type', nodeName: 'name' });
    expect([mine.nodeType, mine.nodeName, DocumentHelper.createElement('a').nodeName]).toEqual(['type', 'name', 'a']);
  });
});
