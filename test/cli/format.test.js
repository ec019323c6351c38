import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, folderWith, node } from './support.js';

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const format = (input, ...args) => node([COMMAND, 'format', ...args], { input });

describe.concurrent('format', () => {
  test.for([
    [
      'both spellings of an empty XHTML element',
      `<head ${XHTML}>\n  <script></script>\n  <script a="1"/>\n  <link/>\n</head>\n`,
    ],
    ['XHTML that has lines in a paragraph', `<p ${XHTML}>\n  <b>\n    <i/>\n  </b>\n</p>\n`],
    ['repeated declarations', '<r xmlns:h="urn:h">\n  <a xmlns:h="urn:h" xmlns:k="urn:k" xmlns=""/>\n</r>\n'],
    [
      'a declaration unwritten that the DTD repeats',
      '<!DOCTYPE r [<!ATTLIST a xmlns:h CDATA "urn:h">]>\n<r xmlns:h="urn:h">\n  <a k=" xmlns:h "/>\n  <a xmlns:h="urn:h"/>\n</r>\n',
    ],
    ['named elements', '<r>\n  <s><b/></s>\n  <t><b/></t>\n</r>\n', '--preserve', 's', '--preserve', 't'],
    ['a neat file', "<r>\n\t<a  k='1' /> <!--c-->\n\n\t<s>\n<b/></s>\n</r>", '--keep-layout', '--preserve', 's'],
  ])('keeps %s', async ([, xml, ...args]) =>
    expect(await format(xml, ...args)).toMatchObject({ code: 0, stdout: xml }),
  );

  test('--keep-layout checks and saves, with the DTD that --folder gives', async (context) => {
    const file = (gap) => `<!DOCTYPE r SYSTEM "r.dtd">\r\n<r>\r\n${gap}<a>\r\n<b/></a>\r\n</r>`;
    const dtd = '<!ATTLIST a xml:space (preserve) #FIXED "preserve">';
    const cwd = folderWith({ 'in/a.xml': file(''), 'in/r.dtd': dtd }, context);
    const run = (flag) =>
      node([COMMAND, 'format', flag, '--keep-layout', '--indent=3', '--folder=.', 'in/a.xml'], { cwd });
    expect(await run('--check')).toMatchObject({ code: 1, stderr: expect.stringContaining('--write --keep-layout') });
    expect(await run('--write')).toMatchObject({ code: 0, stdout: '' });
    expect(readFileSync(join(cwd, 'in/a.xml'), 'utf8')).toBe(file('   '));
  });

  test('--preserve takes one name', async () => {
    expect(await format('<r/>', '--preserve', 'a,b')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('a,b'),
    });
  });
});
