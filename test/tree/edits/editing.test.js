import { DocumentFactory, DocumentHelper, QName } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DECLARATION, errorOf, names, read, root } from '../../support/helpers.js';

const {
  createAttribute,
  createCDATA,
  createComment,
  createElement,
  createEntity,
  createProcessingInstruction,
  createText,
} = DocumentHelper;

test.each([
  ['setText keeps other children', '<r>a<b/><![CDATA[c]]></r>', (r) => r.setText('<'), '<r><b/>&lt;</r>'],
  ['numbers become text', '<r/>', (r) => r.addAttribute('n', 1).addText(2), '<r n="1">2</r>'],
  [
    'addAttribute spares the same local name in a namespace',
    '<r xml:a="1"/>',
    (r) => r.addAttribute('a', '2'),
    '<r xml:a="1" a="2"/>',
  ],
  [
    'before and after',
    '<r><m/></r>',
    (r) => [r.node(0).after(createText('z'), createCDATA('c')), r.node(0).before(createComment('a'))],
    '<r><!--a--><m/>z<![CDATA[c]]></r>',
  ],
  [
    'replaceWith may keep the node',
    '<r><m/></r>',
    (r) => r.node(0).replaceWith(createElement('a'), r.node(0)),
    '<r><a/><m/></r>',
  ],
  [
    'attributes have siblings too',
    '<r b="2" c="3"/>',
    (r) => [
      r.attribute('b').before(createAttribute(r, 'a', '1')),
      r.attribute('c').replaceWith(createAttribute(r, 'c', '4')),
    ],
    '<r a="1" b="2" c="4"/>',
  ],
  [
    'setContent reorders its own and copies others',
    '<r><a/><b><c/></b></r>',
    (r) => r.setContent([r.node(1).node(0), r.node(1), r.node(0)]),
    '<r><c/><b><c/></b><a/></r>',
  ],
  ['appendContent of itself', '<r><a/></r>', (r) => r.appendContent(r), '<r><a/><a/></r>'],
  ['clearContent', '<r a="1">t<b/></r>', (r) => r.clearContent(), '<r a="1"/>'],
  [
    'setAttributes',
    '<r a="1" b="2"><c d="3"/></r>',
    (r) => r.setAttributes([r.node(0).attribute(0), r.attribute('a')]),
    '<r d="3" a="1"><c d="3"/></r>',
  ],
  [
    'appendAttributes',
    '<r a="1"><c a="2" b="3"/></r>',
    (r) => r.appendAttributes(r.node(0)),
    '<r a="2" b="3"><c a="2" b="3"/></r>',
  ],
  ['remove', '<r a="1"><b/></r>', (r) => [r.remove(r.attribute(0)), r.remove(r.node(0))], '<r/>'],
  [
    'appendText',
    '<r>a<!--b--></r>',
    (r) => [...r.content()].forEach((node) => node.appendText('!')),
    '<r>a!<!--b!--></r>',
  ],
  [
    'an entity that no DTD declares is written as its text',
    '<r/>',
    (r) => r.addEntity('copy', '©').add(createEntity('amp', '&')),
    '<r>©&amp;</r>',
  ],
  [
    'createCopy renames',
    '<r><a k="1">t</a></r>',
    (r) => r.add(r.node(0).createCopy('b')),
    '<r><a k="1">t</a><b k="1">t</b></r>',
  ],
  [
    'makeElement',
    '<r><a/></r>',
    (r) => DocumentHelper.makeElement(r.getDocument(), 'r/a/b').addText('t'),
    '<r><a><b>t</b></a></r>',
  ],
  [
    'instructions',
    '<r><?a?><e/><?b?></r>',
    (r) => [
      r.setProcessingInstructions([createProcessingInstruction('c', { k: '"?>' }), r.processingInstruction('b')]),
      r.removeProcessingInstruction('b'),
    ],
    '<r><?c k="&quot;?&gt;"?><e/></r>',
  ],
])('%s', (_, before, change, after) => {
  const r = root(before);
  change(r);
  expect(r.asXML()).toBe(after);
});

test.each([
  ['HAS_PARENT', /<b>.*detach/, (r) => r.add(r.node(0).node(0))],
  ['HAS_PARENT', /twice/, (r, text = createText('t')) => r.node(0).after(text, text)],
  ['CYCLE', /<r/, (r) => r.node(0).node(0).add(r)],
  ['SECOND_ROOT', /<x>/, (r) => r.after(createComment('fine'), createElement('x'))],
  ['ILLEGAL_CHILD', /Text "t"/, (r) => r.before(createText('t'))],
  ['ILLEGAL_CHILD', /Document/, (r) => r.add(DocumentHelper.createDocument())],
  ['NO_PARENT', /<x>/, () => createElement('x').after(createText('t'))],
  ['DUPLICATE_ATTRIBUTE', /"k"/, (r) => r.add(createAttribute(null, 'k', '2'))],
  ['DUPLICATE_ATTRIBUTE', /"k"/, (r) => r.attribute('j').setName('k')],
  ['ILLEGAL_NAME', /"a b"/, (r) => DocumentHelper.makeElement(r, 'x/a b')],
  ['ILLEGAL_NAME', /xmlns/, (r) => r.addAttribute(QName.get('xmlns'), 'urn:x')],
  ['ILLEGAL_CHARACTER', /U\+0007 at index 1/, (r) => r.setText('a\x07')],
  ['ILLEGAL_CHARACTER', /U\+D800/, (r) => r.attribute('k').setValue('\ud800')],
  ['ILLEGAL_CHARACTER', /U\+FFFE/, (r) => r.addCDATA('\ufffe')],
  ['ILLEGAL_COMMENT', /"a--"/, (r) => r.node(1).appendText('--')],
  ['ILLEGAL_COMMENT', /"a-"/, (r) => r.addComment('a-')],
  ['ILLEGAL_INSTRUCTION', /"XML"/, (r) => r.addProcessingInstruction('XML', '')],
  ['ILLEGAL_INSTRUCTION', /\?>/, (r) => r.addProcessingInstruction('t', '?>')],
  ['ILLEGAL_DOCTYPE', /"<"/, (r) => r.getDocument().addDocType('r', '<', 's')],
  ['ILLEGAL_DOCTYPE', /quote/, (r) => r.getDocument().addDocType('r', null, `"'`)],
  ['ILLEGAL_ARGUMENT', /null/, (r) => r.addText(null)],
  ['ILLEGAL_ARGUMENT', /"text"/, (r) => r.add('text')],
  ['INDEX_OUT_OF_RANGE', /9/, (r) => r.content().add(9, createText('t'))],
  ['UNSUPPORTED_ENCODING', /klingon/, (r) => r.getDocument().setXMLEncoding('klingon')],
  ['UNSUPPORTED_OPERATION', /Comment/, (r) => r.node(1).setName('n')],
])('refuses with %s, saying %s, and changes nothing', (code, message, change) => {
  const xml = '<r k="1" j="2"><a><b/></a><!--a--></r>';
  const document = read(xml);
  expect(errorOf(() => change(document.getRootElement()))).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
  expect(document.asXML()).toBe(DECLARATION + xml);
});

describe('content()', () => {
  test('is live in both directions', () => {
    const r = root('<r><c/><a/></r>');
    const content = r.content();
    content.add(createElement('b'));
    expect(content.set(0, createElement('d')).getParent()).toBe(null);
    content.sort((x, y) => x.getName().localeCompare(y.getName()));
    expect(names(r.elements())).toBe('a b d');
    expect([content.remove(0).getName(), content.remove(createElement('x')), content.remove(r.node(0))]).toEqual([
      'a',
      false,
      true,
    ]);
    expect(content.indexOf(r.addElement('e'))).toBe(1);
    content.clear();
    expect(content.size()).toBe(0);
  });

  test('behaves like an array under any edits and lookups', () => {
    const steps = fc.array(
      fc.tuple(fc.constantFrom('add', 'append', 'remove', 'pop', 'get', 'indexOf', 'scan'), fc.nat()),
      { maxLength: 80, size: 'max' },
    );
    fc.assert(
      fc.property(fc.nat(60), steps, (size, changes) => {
        const r = root(`<r>${'<c/>'.repeat(size)}</r>`);
        const model = [...r.elements()];
        const check = (i) =>
          expect(r.node(i) === (model[i] ?? null) && (i >= model.length || r.indexOf(model[i]) === i)).toBe(true);
        for (const [kind, n] of changes) {
          const i = n % (model.length + 1);
          if (kind === 'add') r.content().add(i, (model.splice(i, 0, createElement('n')), model[i]));
          else if (kind === 'append') model.push(r.addElement('n'));
          else if (kind === 'remove') model.splice(i, 1)[0]?.detach();
          else if (kind === 'pop') model.pop()?.detach();
          else if (kind === 'scan') for (let j = 0; j < 80; j++) check((j * 37 + n) % (model.length + 1));
          else check(i);
          expect(r.nodeCount()).toBe(model.length);
        }
      }),
    );
  });
});

test('normalize merges text all the way down, and leaves CDATA', () => {
  const r = createElement('r').addText('');
  const inner = r.addElement('a').addText('x').addText('').addText('y').addCDATA('z');
  r.normalize();
  expect([r.nodeCount(), [...inner.content()].map((node) => node.getText())]).toEqual([1, ['xy', 'z']]);
});

test('the prolog keeps its order through edits', () => {
  const document = read('<!--a--><!--b--><!DOCTYPE r><?c?><r/>');
  document.node(1).detach();
  document.node(0).after(createComment('d'));
  document.getDocType().after(createComment('e'));
  document.setRootElement(createElement('s'));
  document.addDocType('s', 'pub', 'sys').addProcessingInstruction('f', 'g');
  expect(document.clone().asXML()).toBe(
    `${DECLARATION}<!--a--><!--d--><!DOCTYPE s PUBLIC "pub" "sys"><!--e--><?c?><s/><?f g?>`,
  );
  expect(names(document.processingInstructions())).toBe('c f');
  document.setDocType(null);
  expect(document.asXML()).not.toContain('DOCTYPE');
});

test('a DOCTYPE can be changed', () => {
  const docType = DocumentFactory.getInstance().createDocType('r');
  docType.setElementName('s');
  docType.setPublicID('p');
  docType.setSystemID('"');
  expect([docType.getElementName(), docType.getPublicID(), docType.getSystemID()]).toEqual(['s', 'p', '"']);
  expect(docType.asXML()).toBe(`<!DOCTYPE s PUBLIC "p" '"'>`);
});

test('an instruction has pairs', () => {
  const instruction = read(`<?style href='a&amp;b' type="text/css" __proto__="p"?><r/>`).node(0);
  expect(Object.entries(instruction.getValues())).toEqual([
    ['href', 'a&b'],
    ['type', 'text/css'],
    ['__proto__', 'p'],
  ]);
  instruction.setValue('type', 'x');
  instruction.setValue('media', 'all');
  instruction.setTarget('s');
  expect([instruction.removeValue('__proto__'), instruction.removeValue('none'), instruction.getValue('none')]).toEqual(
    [true, false, null],
  );
  expect(instruction.asXML()).toBe(`<?s href='a&amp;b' type="x" media="all"?>`);
  instruction.setValues({ a: '1' });
  expect([instruction.getTarget(), instruction.getText()]).toEqual(['s', 'a="1"']);
});

test('data', () => {
  const r = root('<r a="1">t</r>');
  expect(r.getData()).toBe('t');
  r.setData({ mine: true });
  r.attribute('a').setData(2);
  expect([r.getData(), r.attribute('a').getData(), r.asXML()]).toEqual([{ mine: true }, '2', '<r a="2">t</r>']);
});

test.each([
  ['', true, '<?xml version="1.0" standalone="yes"?>\n'],
  ["<?xml version='1.0' encoding='utf-8' ?>\n", false, "<?xml version='1.0' encoding='utf-8' standalone='no' ?>\n"],
  ['<?xml version="1.0"  standalone = "no"?>\n', true, '<?xml version="1.0"  standalone = "yes"?>\n'],
  ['<?xml version="1.0" standalone="yes"?>\n', null, '<?xml version="1.0"?>\n'],
])('standalone in %j can be set to %j', (declaration, standalone, expected) => {
  const [plain, kept] = [false, true].map((preserveFormatting) => read(`${declaration}<a />`, { preserveFormatting }));
  for (const document of [plain, kept]) document.setStandalone(standalone);
  expect([read(plain.asXML()).getStandalone(), kept.asXML()]).toEqual([standalone, `${expected}<a />`]);
  expect(errorOf(() => plain.setStandalone('yes')).code).toBe('ILLEGAL_ARGUMENT');
});
