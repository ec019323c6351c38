import { DocumentHelper, Namespace, QName, SAXReader } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { codeOf, errorOf, read } from '../support/helpers.js';

describe.each(['1.0', '3.1'])('prefixes in %s', (version) => {
  const POM = '<p xmlns="urn:p"><d k="1"><v>2</v></d><d><v>3</v></d></p>';
  const reader = new SAXReader({ xpathDefaultNamespace: true });

  test('xpathDefaultNamespace applies to element names, on that document alone', () => {
    const document = reader.read(POM);
    expect([
      document.valueOf('/p/d/@k', { version }),
      DocumentHelper.createXPath('v', { version }).valueOf(document.getRootElement().node(0)),
      document.valueOf('/p', { version, namespaces: { '': '' } }),
      read(POM).valueOf('/p/d/@k', { version }),
      reader.read('<p><d k="4"/></p>').valueOf('/p/d/@k', { version }),
    ]).toEqual(['1', '2', '', '', '4']);
  });

  test('it holds for copies, detached parts and streamed records, until they join another document', async () => {
    const document = reader.read(POM);
    const [first, second] = document.getRootElement().elements();
    const parts = [document.clone(), first.createCopy(), second.detach()];
    for await (const record of reader.streamElements([POM], '/p/d')) parts.push(record);
    expect(parts.map((part) => part.valueOf('.//v', { version }))).toEqual(['2', '2', '3', '2', '3']);
    read('<r/>').getRootElement().add(second);
    expect([second.valueOf('v', { version }), second.detach().valueOf('v', { version })]).toEqual(['', '']);
  });

  test('a prefix from below the root resolves while it has one URI', () => {
    const document = read(`<r>${'<e/>'.repeat(600)}<k:a xmlns:k="urn:1">1</k:a><k:a xmlns:k="urn:1">2</k:a></r>`);
    const r = document.getRootElement();
    for (let i = 0; i < 9; i++) expect(document.valueOf('sum(//k:a)', { version })).toBe('3');
    expect(codeOf(() => document.valueOf('//z:a', { version }))).toBe('UNBOUND_PREFIX');
    r.node(0).addNamespace('z', 'urn:1');
    expect(document.valueOf('//z:a', { version })).toBe('1');
    const other = r.addElement('k:a', 'urn:2');
    expect(errorOf(() => document.valueOf('//k:a', { version }))).toMatchObject({
      code: 'UNBOUND_PREFIX',
      message: expect.stringMatching(/"urn:1" and "urn:2".*namespaces:/),
    });
    expect(other.valueOf('count(//k:a)', { version })).toBe('1');
  });

  const RIVAL = QName.get('n', Namespace.get('k', 'urn:2'));
  test.each([
    ['a declaration', (e) => e.addNamespace('k', 'urn:2')],
    ['a new attribute', (e) => e.addAttribute(RIVAL, '1')],
    ['an attribute node', (e) => e.add(DocumentHelper.createAttribute(null, RIVAL, '1'))],
    ['a renamed attribute', (e) => e.attribute('n').setNamespace(RIVAL.getNamespace())],
  ])('a second URI counts as soon as %s binds it, however often the tree was asked', (_how, bind) => {
    const document = read(`<r>${'<e n="0"/>'.repeat(600)}<k:a xmlns:k="urn:1">1</k:a></r>`);
    for (let i = 0; i < 30; i++) expect(document.valueOf('concat(count(//e), //k:a)', { version })).toBe('6001');
    bind(document.getRootElement().node(0));
    expect(codeOf(() => document.valueOf('//k:a', { version }))).toBe('UNBOUND_PREFIX');
  });

  test('a namespace context is a function, an object as in Jaxen, or a record', () => {
    const document = read('<r><a xmlns="urn:a">1</a><b xmlns:k="urn:k" k:n="2"/></r>');
    const xpath = DocumentHelper.createXPath('/r/x:a + /r/b/@k:n', { version, namespaces: { k: 'urn:old' } });
    const jaxen = {
      uris: { x: 'urn:a' },
      translateNamespacePrefixToUri(prefix) {
        return this.uris[prefix] ?? null;
      },
    };
    for (const context of [(prefix) => (prefix === 'k' ? null : 'urn:a'), jaxen, { x: 'urn:a' }]) {
      expect(xpath.setNamespaceContext(context).valueOf(document)).toBe('3');
    }
    expect(codeOf(() => xpath.setNamespaceContext(null).valueOf(document))).toBe('UNBOUND_PREFIX');
    expect(codeOf(() => xpath.setNamespaceContext('urn:a'))).toBe('ILLEGAL_ARGUMENT');
  });
});

test('under xpathDefaultNamespace, a unique path still selects an element of no namespace', () => {
  const document = read('<r xmlns="urn:r"><a/><a xmlns=""><b/></a></r>', { xpathDefaultNamespace: true });
  for (const element of document.descendants()) {
    expect(document.selectNodes(element.getUniquePath()).map((found) => found === element)).toEqual([true]);
  }
});
