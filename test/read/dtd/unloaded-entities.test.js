import { DocumentHelper, isEntity } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { codeOf, read, runScript } from '../../support/helpers.js';

const XHTML = '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x.dtd"';

function warningsOf(xml, settings) {
  const warnings = [];
  read(xml, { errorHandler: { warning: (warning) => warnings.push(warning) }, ...settings });
  return warnings;
}

describe("HTML's names", () => {
  const page = `${XHTML}><html title="&copy;">caf&eacute;</html>`;

  test('are known under its public IDs, as entities with their text', () => {
    const html = read(page).getRootElement();
    expect([html.getText(), html.attributeValue('title'), isEntity(html.node(1))]).toEqual(['café', '©', true]);
    expect(warningsOf(page)).toEqual([]);
    const formula = '<!DOCTYPE math PUBLIC "-//W3C//DTD MathML 2.0//EN" "m.dtd"><math>&Afr;&InvisibleTimes;</math>';
    expect(read(formula).valueOf('/math')).toBe('𝔄\u2062');
  });

  test('are written as references only beside the DOCTYPE that declares them', () => {
    const document = read(page);
    expect(document.asXML()).toContain('>caf&eacute;<');
    expect(document.getRootElement().asXML()).toContain('>café<');
    expect(DocumentHelper.createDocument(document.getRootElement().createCopy()).asXML()).toContain('>café<');
  });

  test.each([false, true])('follow edits, with preserveFormatting %s', (preserveFormatting) => {
    const [retyped, moved] = [read(page, { preserveFormatting }), read(page, { preserveFormatting })];
    retyped.getRootElement().node(1).setText('e');
    moved.getDocType().setPublicID('other');
    expect([retyped, moved].map((each) => read(each.asXML()).valueOf('/html'))).toEqual(['cafe', 'café']);
  });

  test('give way to the internal subset, and to a DTD that is read', () => {
    expect(read(`${XHTML} [<!ENTITY eacute "E">]><html>&eacute;</html>`).valueOf('/html')).toBe('E');
    const entityResolver = () => '<!ENTITY copy "C">';
    expect(read(`${XHTML}><html>&copy;&eacute;</html>`, { entityResolver }).valueOf('/html')).toBe('C');
  });

  test('are not known elsewhere', () => {
    expect(read('<!DOCTYPE html PUBLIC "other" "x.dtd"><html>&eacute;</html>').valueOf('/html')).toBe('');
    expect(codeOf(() => read(`<?xml version="1.0" standalone="yes"?>${page}`))).toBe('UNDECLARED_ENTITY');
  });

  test('load on first use, and dom4ts/core says where they are', () => {
    const facts = runScript(`
      import { createRequire } from 'node:module';
      import { SAXReader } from 'dom4ts/core';
      const { cache } = createRequire(process.cwd() + '/');
      const isLoaded = () => Object.keys(cache).some((path) => path.includes('htmlEntities'));
      const read = () => {
        try {
          return new SAXReader().read(${JSON.stringify(page)}).valueOf('/html');
        } catch (error) {
          return error.reason;
        }
      };
      const inCore = read();
      await import('dom4ts');
      console.log(JSON.stringify([inCore, isLoaded(), read(), isLoaded()]));`);
    expect(facts).toEqual([expect.stringMatching(/"copy".*import from 'dom4ts'/), false, 'café', true]);
  });
});

describe('an entity that stays without text', () => {
  test('gets one warning for each name, at its first use', () => {
    const xml = `${XHTML} [<!ENTITY part SYSTEM "part.xml">]>\n<html>&brand;&part;&brand;&part;&toString;</html>`;
    expect(warningsOf(xml).map(({ code, column, hint }) => [code, column, hint.option, hint.subject])).toEqual([
      ['ENTITY_NOT_LOADED', 7, 'entityResolver', 'brand'],
      ['ENTITY_NOT_LOADED', 14, 'entityResolver', 'part'],
      ['ENTITY_NOT_LOADED', 33, 'entityResolver', 'toString'],
    ]);
  });

  test('is called undeclared if the whole DTD was read', () => {
    const [warning] = warningsOf('<!DOCTYPE r SYSTEM "r.dtd"><r>&a;</r>', { entityResolver: () => '' });
    expect([warning.reason, warning.hint]).toEqual([expect.stringContaining('not declared'), null]);
  });
});

test.each(['1.0', '1.1', '1.2'])("XHTML Mobile %s has HTML's names", (version) => {
  const source = `<!DOCTYPE p PUBLIC "-//WAPFORUM//DTD XHTML Mobile ${version}//EN" "m.dtd"><p>&eacute;</p>`;
  expect(read(source).valueOf('/p')).toBe('é');
});
