import { expect, test } from 'vitest';
import { DocumentHelper, SAXReader } from 'dom4ts';
import { m } from 'dom4ts/mapping';
import { runScript } from './support/helpers.js';

function thrownBy(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
}

test.for([
  [{ option: 'encoding' }, () => new SAXReader().read(Buffer.from('<a>é</a>', 'latin1'))],
  [{ option: 'limits.depth' }, () => new SAXReader({ limits: { depth: 1 } }).read('<a><b/></a>')],
  [{ option: 'entityResolver' }, () => new SAXReader({ validating: true }).read('<!DOCTYPE a SYSTEM "a.dtd"><a/>')],
  [{ option: 'namespaces', subject: 'k' }, () => DocumentHelper.parseText('<a/>').selectNodes('k:a')],
])('an error carries the hint %j, and its message spells it out', ([hint, run]) => {
  const error = thrownBy(run);
  expect(error.hint).toMatchObject(hint);
  expect(error.message).toContain(`${error.hint.problem}: ${error.hint.advice}`);
});

test("a mapping's problem carries its hint", () => {
  const [{ hint, message }] = thrownBy(() =>
    m.string('a').parse(DocumentHelper.parseText('<a xmlns="urn:a"/>')),
  ).problems;
  expect(hint).toMatchObject({ option: 'xpathDefaultNamespace', subject: 'urn:a' });
  expect(message).toBe(`${hint.problem}: ${hint.advice}`);
});

test('an error that no option would cure has no hint', () => {
  expect(thrownBy(() => DocumentHelper.parseText('<a></b>')).hint).toBeNull();
});

test.for([
  ['getStringValue', 'root.getStringValue()'],
  ['getText', 'root.getText()'],
  ['normalize', 'root.normalize()'],
  ['appendText', 'for (;;) root.node(0).appendText(text)'],
  ['concat()', 'root.valueOf(`concat(${Array(600).fill("$text")})`, { variables: { text } })'],
])('%s refuses a text that no string can hold', ([, code]) => {
  const thrown = runScript(`
    import { DocumentHelper } from 'dom4ts';
    const text = 'x'.repeat(2 ** 20);
    const root = DocumentHelper.createElement('r');
    for (let i = 0; i < 600; i++) root.add(DocumentHelper.createText(text));
    try {
      ${code};
    } catch ({ name, code }) {
      console.log(JSON.stringify([name, code]));
    }`);
  expect(thrown).toEqual(['XMLException', 'LIMIT_EXCEEDED']);
});
