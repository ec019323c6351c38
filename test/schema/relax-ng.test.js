// What libxml2 alone gets wrong about RELAX NG.
import { compileSchema } from 'dom4ts/schema';
import { describe, expect, test } from 'vitest';
import { runScript } from '../cli/support.js';
import { read } from '../mapping/support.js';

const compile = (text, files = {}) => compileSchema(read(text), { resolver: (_, name) => files[name] });

describe('RELAX NG references', () => {
  const RNG =
    'xmlns="http://relaxng.org/ns/structure/1.0" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"';
  const optional = (name, content) => `<optional><attribute name="${name}">${content}</attribute></optional>`;
  const FILES = {
    'base.rng': `<grammar ${RNG}>
      <define name="ref"><text/></define>
      <div><define name="links">${optional('xml:id', '<data type="ID"/>')}
      ${optional('to', '<ref name="ref"/>')}</define></div>
    </grammar>`,
    'all.rng': `<optional ${RNG}><attribute><name ns="">all</name><data type="IDREFS"/></attribute></optional>`,
  };
  const SCHEMA = `<grammar ${RNG} ns="urn:k">
    <include href="base.rng"><define name="ref"><data type="IDREF"/></define></include>
    <define name="links" combine="interleave"><externalRef href="all.rng"/></define>
    <start><element name="r"><zeroOrMore><choice>
      <element><choice><name>a</name><name>b</name></choice><ref name="links"/></element>
      <grammar><start><element name="nested"><parentRef name="links"/></element></start></grammar>
      <element name="plain">${optional('to', '')}</element>
      <element name="either">${optional('to', '<choice><data type="IDREF"/><value>none</value></choice>')}</element>
    </choice></zeroOrMore></element></start>
  </grammar>`;

  test.each([
    ['<a to="x" all="x y"/><b xml:id="x"/><nested xml:id="y"/>', []],
    ['<a to="x"/><b xml:id="y" all="y z"/><nested to="x"/>', ['a to', 'b all', 'nested to']],
    ['<plain to="x"/><either to="none"/>', []],
  ])('%s', async (content, faults) => {
    const problems = (await compile(SCHEMA, FILES)).validate(read(`<r xmlns="urn:k">${content}</r>`));
    expect(problems.map(({ node }) => `${node.getParent().getName()} ${node.getName()}`)).toEqual(faults);
  });

  // The first overflows the stack in the search for IDs, and the second already in libxml2.
  test.each([2500, 5000])('a chain of %i definitions is refused as a fault of the schema', async (length) => {
    const chain = Array.from({ length }, (_, i) => `<define name="d${i}"><ref name="d${i + 1}"/></define>`);
    const compiling = compile(`<grammar ${RNG}>
      <start><element name="r"><ref name="d0"/></element></start>
      ${chain.join('')}
      <define name="d${length}"><attribute name="to"><data type="IDREF"/></attribute></define>
    </grammar>`);
    await expect(compiling).rejects.toMatchObject({ code: 'INVALID_SCHEMA' });
  });

  test('nothing is printed', async () => {
    const schema = `<element name="a" ${RNG}>${optional('to', '<data type="IDREF"/>')}</element>`;
    const script = `import { DocumentHelper } from 'dom4ts';
      import { compileSchema } from 'dom4ts/schema';
      const schema = await compileSchema(DocumentHelper.parseText('${schema}'));
      console.log(schema.validate(DocumentHelper.parseText('<a to="x"/>')).length);`;
    expect(await runScript(script)).toMatchObject({ stdout: '1\n', stderr: '' });
  });
});
