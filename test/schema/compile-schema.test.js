import { join } from 'node:path';
import { DocumentHelper, SAXReader, XMLException, folderResolver } from 'dom4ts';
import { SchemaException, compileSchema } from 'dom4ts/schema';
import { build } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folderWith, listeningServer, node, packageWithoutPeers, runScript } from '../cli/support.js';
import { failure, read } from '../mapping/support.js';
import { PROJECT } from '../support/helpers.js';

const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const xsd = (body, more = '') => `<xs:schema ${XS} ${more}>${body}</xs:schema>`;
const rng = (body) =>
  `<grammar xmlns="http://relaxng.org/ns/structure/1.0"
    datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">${body}</grammar>`;
const compile = (text, options) => compileSchema(read(text), options);
const nested = (depth) => read('<r>'.repeat(depth) + '</r>'.repeat(depth));

const ANY_XSD = xsd('<xs:element name="r"/><xs:element name="n" type="xs:int"/><xs:attribute name="v" type="xs:int"/>');
const LIST_RNG = rng(`<start><ref name="r"/></start><define name="r"><element name="r"><zeroOrMore><choice>
  <ref name="r"/><element name="n"><data type="int"/></element></choice></zeroOrMore></element></define>`);

describe.each([
  ['XSD', ANY_XSD, 2000],
  ['RELAX NG', LIST_RNG, 256],
])('%s', (_, text, maxDepth) => {
  test('gives no problem for a valid document, and our node for an invalid one', async () => {
    const { validate } = await compile(text);
    const document = read('<r>\n<n>1</n><n>x</n></r>');
    const problems = validate(document);
    expect(problems[0]).toMatchObject({ message: expect.stringContaining("'x'"), line: 2, column: 9 });
    expect(problems[0].node).toBe(document.selectSingleNode('//n[2]'));
    problems[0].node.setText(2);
    expect(validate(document)).toEqual([]);
  });

  test('checks up to its depth, and refuses more', async () => {
    const schema = await compile(text);
    expect(schema.validate(nested(maxDepth))).toEqual([]);
    expect(failure(() => schema.validate(nested(maxDepth + 1))).code).toBe('CANNOT_VALIDATE');
  });
});

describe('the node of a problem', () => {
  test('is right among any siblings, in any mix of namespaces', async () => {
    const schema = await compile(ANY_XSD);
    const long = 'x'.repeat(120);
    const names = fc.constantFrom(
      ['a', ''],
      ['b', ''],
      ['a', 'u:1'],
      ['a', 'u:2'],
      ['k:a', 'u:1'],
      ['k:a', 'u:2'],
      ['j:a', 'u:1'],
      ['é', ''],
      [long, ''],
      [`k:${long}`, 'u:1'],
      [`k:${long}y`, 'u:1'],
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(), names, fc.boolean()), { maxLength: 40, size: 'max' }), (steps) => {
        const elements = [DocumentHelper.createDocument().addElement('r')];
        for (const [parent, name, isBad] of steps) {
          const into = elements[parent % Math.min(elements.length, 5)].addComment('c').addText('t');
          elements.push(into.addElement(...name).addAttribute('v', isBad ? 'x' : '1'));
        }
        const found = schema.validate(elements[0].getDocument()).map((problem) => problem.node.getUniquePath());
        expect(found).toEqual(elements[0].selectNodes('//@v[. = "x"]').map((each) => each.getUniquePath()));
      }),
    );
  });

  test('is right after entities that hold elements', async () => {
    const document = read('<!DOCTYPE r [<!ENTITY two "<n>1</n><n>y</n>">]><r>&two;<n><![CDATA[3]]></n><n>z</n></r>');
    const problems = (await compile(ANY_XSD)).validate(document);
    expect(problems.map((problem) => problem.node.getUniquePath())).toEqual(['/r/n[2]', '/r/n[4]']);
  });

  test('is the element where an attribute is missing, and the attribute where it is not allowed', async () => {
    const type = '<xs:complexType><xs:attribute name="id" use="required"/></xs:complexType>';
    const document = read('<r xmlns:k="u:k" k:id="1"/>');
    const problems = (await compile(xsd(`<xs:element name="r">${type}</xs:element>`))).validate(document);
    expect(problems.map((problem) => problem.node.getPath())).toEqual(['/r/@k:id', '/r']);
    const relax = await compile(rng('<start><element name="r"><empty/></element></start>'));
    expect(relax.validate(document)[0].node.getPath()).toBe('/r/@k:id');
  });
});

test('an element is checked as a root, with the prefixes of its ancestors', async () => {
  const element = read(`<outer ${XS} ${XSI}><r xsi:type="xs:int">x</r></outer>`).selectElement('//r');
  const problems = (await compile(ANY_XSD)).validate(element);
  expect(problems).toMatchObject([{ message: expect.stringContaining("'x' is not a valid value") }]);
  expect(problems[0].node).toBe(element);
});

test('content that was not loaded is not passed as valid', async () => {
  const schema = await compile(ANY_XSD);
  expect(() => schema.validate(read('<!DOCTYPE r SYSTEM "r.dtd"><r>&part;</r>'))).toThrow(/&part;.*entityResolver/);
});

describe('includes', () => {
  const part = xsd('<xs:element name="é" type="xs:int"/>');
  const files = {
    'main.xsd': xsd('<xs:include schemaLocation="sub/middle.xsd"/>'),
    'sub/middle.xsd': xsd('<xs:include schemaLocation="../part.xsd"/>'),
    'part.xsd': Buffer.from(`<?xml version="1.0" encoding="windows-1252"?>${part}`, 'latin1'),
    'main.rng': rng('<include href="sub/part.rng"/>'),
    'sub/part.rng': rng('<start><element name="é"><data type="int"/></element></start>'),
  };

  test.each(['main.xsd', 'main.rng'])('of %s come through the resolver alone', async (name) => {
    const folder = folderWith(files);
    const main = await new SAXReader().readFile(join(folder, name));
    const resolver = folderResolver(folder);
    for (const document of [main, read(files[name])]) {
      const schema = await compileSchema(document, { resolver });
      expect(schema.validate(read('<é>1</é>'))).toEqual([]);
      expect(schema.validate(read('<é>x</é>'))).not.toEqual([]);
    }
    await expect(compileSchema(main)).rejects.toMatchObject({
      code: 'SCHEMA_NOT_LOADED',
      message: expect.stringContaining('folderResolver'),
    });
  });

  test('nothing is fetched, and an import is never skipped', async () => {
    const { url, requests } = await listeningServer();
    const importing = xsd(`<xs:import namespace="u:k" schemaLocation="${url}/k.xsd"/>`);
    await expect(compile(importing)).rejects.toMatchObject({ code: 'SCHEMA_NOT_LOADED' });
    const schema = await compile(ANY_XSD, { resolver: (_, systemId) => void requests.push(systemId) });
    expect(schema.validate(read(`<r ${XSI} xsi:schemaLocation="u:k ${url}/k.xsd"><a xmlns="u:k"/></r>`))).toEqual([]);
    await fetch(`${url}/last`);
    expect(requests).toEqual(['/last']);
  });

  test("a resolver's error is the cause", async () => {
    const cause = new Error('no disk');
    const resolver = () => {
      throw cause;
    };
    await expect(compile(files['main.xsd'], { resolver })).rejects.toMatchObject({ code: 'SCHEMA_NOT_LOADED', cause });
  });

  test('a fault in one is reported in that file', async () => {
    const resolver = () => xsd('\n\n<xs:element name="a" type="nothing"/>');
    const error = await compile(xsd('<xs:include schemaLocation="bad.xsd"/>'), { resolver }).catch((each) => each);
    expect(error).toBeInstanceOf(SchemaException);
    expect(error).toBeInstanceOf(XMLException);
    expect(error.code).toBe('INVALID_SCHEMA');
    expect(error.message).toMatch(/nothing.*\(bad\.xsd, line 3\)/);
  });
});

test('what is no schema is refused', async () => {
  await expect(compile('<schema/>')).rejects.toMatchObject({ code: 'INVALID_SCHEMA' });
  await expect(compile(rng('<start><ref name="x"/></start>'))).rejects.toMatchObject({ code: 'INVALID_SCHEMA' });
  await expect(compileSchema(ANY_XSD)).rejects.toMatchObject({ code: 'ILLEGAL_ARGUMENT' });
});

test('memory is freed with no call, and nothing is printed', async () => {
  const script = `
    import { DocumentHelper } from 'dom4ts';
    import { compileSchema } from 'dom4ts/schema';
    import { diag } from 'libxml2-wasm';
    diag.configure({ enabled: true });
    const compile = (text) => compileSchema(DocumentHelper.parseText(text));
    const { validate } = await compile(${JSON.stringify(ANY_XSD)});
    await (async () => {
      for (let i = 0; i < 20; i++) await compile(${JSON.stringify(ANY_XSD)});
      await compile(${JSON.stringify(xsd('<xs:nothing/>'))}).catch(() => {});
    })();
    const live = () => Object.values(diag.report()).reduce((sum, kind) => sum + kind.totalInstances, 0);
    for (let i = 0; i < 100 && live() > 2; i++) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      gc();
    }
    console.log(validate(DocumentHelper.parseText('<n xmlns:k="relative">x</n>')).length, live());`;
  const result = await node(['--expose-gc', '--input-type=module', '--eval', script]);
  expect(result).toMatchObject({ stdout: '1 2\n', stderr: '' });
});

test('without the peer, the error says what to install', async () => {
  const script = `
    import { DocumentHelper } from 'dom4ts';
    import { compileSchema } from 'dom4ts/schema';
    await compileSchema(DocumentHelper.parseText('${xsd('')}'))
      .catch((error) => console.log(error.code, error.message));`;
  expect((await runScript(script, packageWithoutPeers())).stdout).toMatch(/^MISSING_PEER .*npm install libxml2-wasm/);
});

test('a document must satisfy each schema of an array', async () => {
  const { validate } = await compileSchema([ANY_XSD, LIST_RNG].map((text) => read(text)));
  expect(validate(read('<r><n>1</n></r>'))).toEqual([]);
  expect(validate(read('<r><other/></r>'))).not.toEqual([]);
  expect(validate(read('<r><n>1</n></r>').getRootElement().addAttribute('v', 'x'))[0].message).toContain('xs:int');
  await expect(compileSchema([])).rejects.toMatchObject({ code: 'ILLEGAL_ARGUMENT' });
});

test('the attributes of the XML namespace are checked where the schema asks for them', async () => {
  const typeWith = (content) => xsd(`<xs:element name="r"><xs:complexType>${content}</xs:complexType></xs:element>`);
  const named = await compile(typeWith('<xs:attribute ref="xml:space"/><xs:attribute ref="xml:lang"/>'));
  const open = await compile(typeWith('<xs:anyAttribute processContents="lax"/>'));
  expect(named.validate(read('<r xml:space="preserve" xml:lang=""/>'))).toEqual([]);
  expect([named, open].map(({ validate }) => validate(read('<r xml:lang="en_US"/>')).length)).toEqual([1, 0]);
});

test('what is marked for a later version of XSD is left out', async () => {
  const type = '<xs:complexType><xs:assert vc:minVersion="1.1" test="false()"/></xs:complexType>';
  const marked = xsd(
    `<xs:element name="r">${type}</xs:element>`,
    'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"',
  );
  expect((await compile(marked)).validate(read('<r/>'))).toEqual([]);
});

test.each([
  [true, /^1\n$/],
  [false, /^MISSING_PEER .*--external:libxml2-wasm or --splitting/],
])('in a bundle by esbuild with splitting: %s, compiling ends', async (splitting, output) => {
  const contents = `
    import { DocumentHelper } from 'dom4ts';
    import { compileSchema } from 'dom4ts/schema';
    compileSchema(DocumentHelper.parseText('${ANY_XSD}')).then(
      (schema) => console.log(schema.validate(DocumentHelper.parseText('<n>x</n>')).length),
      (error) => console.log(error.code, error.message),
    );`;
  const outdir = folderWith({ 'package.json': '{ "type": "module" }' });
  const stdin = { contents, resolveDir: PROJECT };
  await build({ stdin, outdir, splitting, bundle: true, format: 'esm', platform: 'node', logLevel: 'silent' });
  expect((await node([join(outdir, 'stdin.js')])).stdout).toMatch(output);
});
