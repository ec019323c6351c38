import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, piped, success, workspace } from '../support.js';

describe.concurrent('add', () => {
  const list = (...lines) =>
    `<l xmlns="urn:l"> <!-- all -->\r\n${lines.map((line) => `\t${line}\r\n`).join('')}</l>\r\n`;
  const [a, b, c] = ["<i k='a'/> <!-- why -->", "<i k='b'/>", '<c>1</c>'];

  test.for([
    [['/l'], list(a, b, c)],
    [['/l', '--first'], list(c, a, b)],
    [['//i[1]', '--after'], list(a, c, b)],
    [['//i[2]', '--before'], list(a, c, b)],
    [['//i', '--after', '--unless', '../c'], list(a, c, b)],
  ])('%j', async ([args, expected]) => {
    expect(await piped(list(a, b), 'add', '-N', args[0], c, ...args.slice(1))).toMatchObject(success(expected));
  });

  test('--before leaves the comment just above an element with it', async () => {
    expect(await piped(list(a, '<!-- b -->', b), 'add', '-N', '--before', '//i[2]', c)).toMatchObject(
      success(list(a, c, '<!-- b -->', b)),
    );
  });

  test('a comment before the next element on the line is not passed', async () => {
    expect(await piped('<r><a/><!--b--><b/></r>', 'add', '--after', '//a', '<n/>')).toMatchObject(
      success('<r><a/><n/><!--b--><b/></r>'),
    );
  });

  test('a comment can go before the root, and an element cannot', async () => {
    expect(await piped('<?p?>\n<r/>', 'add', '--before', '/r', '<!--c-->\n')).toMatchObject(
      success('<?p?>\n<!--c-->\n<r/>'),
    );
    expect(await piped('<r/>\n', 'add', '--after', '/r', '<s/>')).toMatchObject(failure(/^<stdin>:1:1: .*root/));
  });

  test.for([
    { before: '<r/>', after: '<r><t:a xmlns:t="urn:t"/></r>' },
    { before: '<r xmlns:t="urn:t"/>', after: '<r xmlns:t="urn:t"><t:a/></r>' },
    { before: '<r xmlns:t="urn:old" k="1"/>', after: '<r xmlns:t="urn:old" k="1"><t:a xmlns:t="urn:t"/></r>' },
  ])('--ns binds the prefixes of the markup in $before', async ({ before, after }) => {
    expect(await piped(before, 'add', '--ns', 't=urn:t', '--ns', 'u=urn:u', '/r', '<t:a/>')).toMatchObject(
      success(after),
    );
  });

  test('a second run leaves the file untouched', async (context) => {
    const { cwd, run, text } = workspace({ 'a.xml': list(a) }, context);
    const add = () => run('add', '-Nw', '/l', c, '--unless', 'c = 1', 'a.xml');
    await add();
    const { ino, mtimeMs } = statSync(join(cwd, 'a.xml'));
    expect(await add()).toMatchObject(success(''));
    expect(statSync(join(cwd, 'a.xml'))).toMatchObject({ ino, mtimeMs });
    expect(text('a.xml')).toBe(list(a, c));
  });

  test.for([
    [['/*', c, '--unless', 'c'], failure(/would not see.*-N/)],
    [['/* | //@k', c], failure(/^<stdin>:2:5: .*no content/)],
    [['/*', '<k:c/>'], failure(/prefix/)],
    [['/*', '<c>'], failure(/XML to add/, 2)],
    [['/*', c, '--first', '--after'], failure(/cannot be combined/, 2)],
  ])('%j is refused', async ([args, expected]) => {
    expect(await piped(list(a), 'add', ...args)).toMatchObject(expected);
  });
});
