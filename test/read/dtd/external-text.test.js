import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAXReader, folderResolver } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, errorOf, latin1, read, root, scratchFolder } from '../../support/helpers.js';
import { withDtd } from './support.js';

const serving = (files) => (_publicId, systemId) => files[systemId] ?? null;
const XML = '<!DOCTYPE r PUBLIC "pub" "dtd/r.dtd" [<!ENTITY % draft "INCLUDE">]><r>&chapter;&status;</r>';
const FILES = {
  'http://host.test/dtd/r.dtd': `
    <!ENTITY % draft "IGNORE">
    <!ENTITY % name "status">
    <!ENTITY chapter SYSTEM "../c.xml">
    <![%draft;[
      <!ENTITY %name; "draft %name;">
      <![IGNORE[<![ nested ]]> junk]]>
    ]]>
    <!ENTITY status "final">`,
  'http://host.test/c.xml': latin1('<?xml encoding="latin1"?><c>\xe9\r\n</c>'),
};

test('load through the resolver, against their own base', () => {
  const entityResolver = serving(FILES);
  const reader = new SAXReader().setEntityResolver(entityResolver);
  const document = reader.read(XML, 'http://host.test/doc.xml');
  expect(document.getRootElement().asXML()).toBe('<r><c>é\n</c>draft status</r>');
  expect(
    document
      .getDocType()
      .getExternalDeclarations()
      .map((each) => each.getName()),
  ).toEqual(['%name', 'chapter', 'status']);
  expect(reader.getEntityResolver()).toBe(entityResolver);
});

test('stay references without one, which an attribute cannot hold', () => {
  expect(root(XML).asXML()).toBe('<r>&chapter;&status;</r>');
  expect(errorOf(() => read(XML.replace('<r>', '<r a="&status;">')))).toMatchObject({
    code: 'ENTITY_NOT_LOADED',
    message: expect.stringContaining('entityResolver'),
  });
  expect(codeOf(() => new SAXReader(true).read(XML))).toBe('ENTITY_NOT_LOADED');
});

test("report the resolver's error, and faults in their own file", () => {
  const cause = new Error('offline');
  const entityResolver = () => {
    throw cause;
  };
  expect(errorOf(() => read(XML, { entityResolver }))).toMatchObject({ code: 'RESOLVER_FAILED', cause });
  expect(errorOf(() => read(XML, { entityResolver: () => '\n<!ELEMENT>' }))).toMatchObject({
    systemId: 'dtd/r.dtd',
    line: 2,
    column: 10,
  });
});

test('folderResolver stays in its folder', () => {
  const outer = scratchFolder();
  const folder = join(outer, 'in side');
  mkdirSync(folder);
  writeFileSync(join(outer, 'secret.txt'), 'secret');
  writeFileSync(join(folder, 'ok.txt'), 'ok');
  symlinkSync(join(outer, 'secret.txt'), join(folder, 'link.txt'));
  const ids = [
    'ok.txt',
    '../secret.txt',
    join(outer, 'secret.txt'),
    'link.txt',
    '../missing.txt',
    'http://host.test/ok.txt',
  ];
  const xml = withDtd(
    ids.map((id, i) => `<!ENTITY e${i} SYSTEM "${id}">`).join(''),
    `<r>${ids.map((_, i) => `&e${i};`).join('')}</r>`,
  );
  writeFileSync(join(folder, 'doc.xml'), xml);
  const reader = new SAXReader({ entityResolver: folderResolver(folder) });
  expect(String(folderResolver(folder)(null, '%6Fk.txt'))).toBe('ok');
  for (const document of [reader.readFileSync(join(folder, 'doc.xml')), reader.read(xml)]) {
    expect(document.getRootElement().asXML()).toBe('<r>ok&e1;&e2;&e3;&e4;&e5;</r>');
  }
});
