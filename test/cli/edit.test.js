import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, latin1, piped, success, workspace } from './support.js';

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

describe.concurrent('set --create', () => {
  test.for([
    ['<r>\n  <a/>\n</r>', ['/r/b/c.d'], '<r>\n  <a/>\n  <b>\n    <c.d>1</c.d>\n  </b>\n</r>'],
    ['<r><d><s>0</s></d><d/></r>', ['//d/s'], '<r><d><s>1</s></d><d><s>1</s></d></r>'],
    ['<r><d k="a/b"/><d/></r>', ['/r/d[@k = "a/b"]/@v'], '<r><d k="a/b" v="1"/><d/></r>'],
    ['<r><a/></r>', ['/r/a/text()'], '<r><a>1</a></r>'],
    ['<r xmlns="urn:r"/>', ['/r/a/@k', '-N'], '<r xmlns="urn:r"><a k="1"/></r>'],
    ['<r xmlns:f="urn:f"/>', ['/r/p:a/@p:k', '--ns', 'p=urn:f'], '<r xmlns:f="urn:f"><f:a f:k="1"/></r>'],
    ['<r/>', ['/r/@xml:lang'], '<r xml:lang="1"/>'],
    ['<r><a/><b><c/></b></r>', ['//a | //b/c'], '<r><a>1</a><b><c>1</c></b></r>'],
  ])('%s with %j, once or twice', async ([before, [path, ...flags], after]) => {
    for (const input of [before, after]) {
      expect(await piped(input, 'set', '--create', path, '1', ...flags)).toMatchObject(success(after));
    }
  });

  test.for([
    ['<r/>', '/r/a[@k="1"]/b', /cannot make/],
    ['<r/>', '/s/a', /Nothing matches \/s,/],
    ['<r/>', '/r/p:a', /--ns p=URI/],
    ['<r/>', '/r/@a/b', /cannot hold b/],
    ['<r xmlns="urn:r"/>', '/r/a', /-N/],
    ['<r xmlns="urn:r"><a/></r>', '/*/a', /-N/],
  ])('%s with %s is refused', async ([input, path, message]) => {
    expect(await piped(input, 'set', '--create', path, '1')).toMatchObject(failure(message));
  });
});

describe.concurrent('rename', () => {
  test.for([
    ["<r><a  k='1'>&#65;</a ></r>", ['//a', 'b'], "<r><b  k='1'>&#65;</b ></r>"],
    ["<r k = '1' l='2'/>", ['//@k', 'm'], "<r m = '1' l='2'/>"],
    ['<p:r xmlns:p="urn:p"/>', ['/*', 's'], '<p:s xmlns:p="urn:p"/>'],
    ['<r xmlns:p="urn:p" p:k="1"/>', ['//@p:k', 'l'], '<r xmlns:p="urn:p" p:l="1"/>'],
    ["<r xmlns:p='urn:p' p:k='1' l='2'/>", ['//@p:k', 'k'], "<r xmlns:p='urn:p' k='1' l='2'/>"],
    ['<r/>', ['/r', 'q:s', '--ns', 'q=urn:q'], '<q:s xmlns:q="urn:q"/>'],
    ["<r xmlns='urn:1'><a/></r>", ['--namespace', 'urn:1', 'urn:2'], "<r xmlns='urn:2'><a/></r>"],
    ["<r xmlns='urn:2'/>", ['--namespace', 'urn:1', 'urn:2'], "<r xmlns='urn:2'/>"],
    ["<r xmlns='urn:1'><a/></r>", ['--namespace', 'urn:1', ''], '<r><a/></r>'],
  ])('%s with %j', async ([before, args, after]) => {
    expect(await piped(before, 'rename', ...args)).toMatchObject(success(after));
  });

  test.for([
    [['//a', '1'], failure(/name/, 2)],
    [['//text()', 'b'], failure(/no name/)],
    [['//a', 'q:b'], failure(/--ns q=URI/)],
    [['--namespace', 'urn:typo', 'urn:2'], failure(/Nothing is in the namespace/)],
  ])('%j is refused', async ([args, expected]) => {
    expect(await piped('<r><a>x</a></r>', 'rename', ...args)).toMatchObject(expected);
  });

  test('a clash at the last match leaves the whole file as it was', async (context) => {
    const before = '<?xml version="1.0" encoding="latin1"?><r><a k="é"/>\n<a k="1" l="2"/></r>';
    const { run, text } = workspace({ 'a.xml': latin1(before) }, context);
    expect(await run('rename', '-w', '//@k', 'l', 'a.xml')).toMatchObject(failure(/^a\.xml:2:4: /));
    expect(text('a.xml')).toBe(before);
  });
});
