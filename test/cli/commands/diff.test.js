import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, lines, onTerminal, success, workspace } from '../support.js';

describe.concurrent('diff', () => {
  const diff = (a, b, context, ...args) => workspace({ a, b }, context).run('diff', 'a', 'b', ...args);
  const changes = (...texts) => ({ code: 1, stdout: lines(...texts), stderr: '' });

  test('gives both lines, a readable path and both values', async (context) => {
    const before = '<r xmlns="urn:r">\n<a k="1"/>\n<b>x</b>\n<c/>\n</r>';
    const after = '\n\n<r xmlns="urn:r">\n<n/>\n<a k="2" l="3"/>\n<b>x\u00a0</b>\n</r>';
    expect(await diff(before, after, context)).toMatchObject(
      changes(
        'a:1 b:4 + /r/n: <n/>',
        'a:2 b:5 ~ /r/a/@k: "1" -> "2"',
        'a:2 b:5 + /r/a/@l: "3"',
        'a:3 b:6 ~ /r/b/text(): "x" -> "x\\u00a0"',
        'a:4 b:6 - /r/c: <c/>',
      ),
    );
  });

  test('markup is shown without inherited declarations, and its text whole', async (context) => {
    const root = (content) => `<r xmlns:p="urn:p">${content}</r>`;
    expect(await diff(root(''), root('<p:n>a xmlns:p="urn:p"</p:n>'), context)).toMatchObject(
      changes('a:1 b:1 + /r/p:n: <p:n>a xmlns:p="urn:p"</p:n>'),
    );
  });

  test('layout counts only with --strict, and comments unless ignored', async (context) => {
    const files = ['<r><a/></r>', '<r>\n <a></a>\n</r>'];
    expect(await diff(...files, context)).toMatchObject(success(''));
    expect(await diff(...files, context, '--strict')).toMatchObject({ code: 1 });
    expect(await diff('<r/>', '<r><!--c--></r>', context)).toMatchObject({ code: 1 });
    expect(await diff('<r/>', '<r><!--c--></r>', context, '--ignore-comments')).toMatchObject(success(''));
  });

  test('--ignore-order pairs elements wherever they stand', async (context) => {
    const before = lines('<r>', '<a id="1"/>', '<b id="2"/>', '</r>');
    const after = lines('<r>', '<b id="2"><n/></b>', '<a id="1"/>', '</r>');
    expect(await diff(before, after, context, '--ignore-order')).toMatchObject(changes('a:3 b:2 + /r/b/n: <n/>'));
  });

  test('a long value is shown where it differs', async (context) => {
    const long = (word) => `<r>${'a'.repeat(500)}${word}${'z'.repeat(500)}</r>`;
    expect((await diff(long('OLD'), long('NEW'), context)).stdout).toMatch(/: …"a{30}OLDz+"… -> …"a{30}NEWz+"…\n$/);
  });

  test('colour is for a terminal without NO_COLOR', async (context) => {
    const { cwd } = workspace({ a: '<r k="1"/>', b: '<r k="2"/>' }, context);
    const run = (setup) => onTerminal(['stdout'], ['diff', 'a', 'b'], { cwd, setup });
    expect((await run('')).stdout).toContain('\x1b[31m"1"\x1b[0m -> \x1b[32m"2"');
    expect(await run("process.env.NO_COLOR = '1'")).toMatchObject(changes('a:1 b:1 ~ /r/@k: "1" -> "2"'));
  });

  test('takes two folders, and the arguments of git', async (context) => {
    const { cwd, run } = workspace({ 'a/same.xml': '<r/>', 'b/same.xml': '<r/>', 'b/n.xml': '<n/>' }, context);
    const added = `/dev/null:1 ${join('b', 'n.xml')}:1 + /n: <n/>`;
    expect(await run('diff', 'a', 'b')).toMatchObject(changes(added));
    expect(await run('diff', '/dev/null', join('b', 'n.xml'))).toMatchObject(changes(added));
    const args = ['diff', 'n.xml', '/dev/null', '.', '.', 'b/n.xml', '0', '100644'];
    expect(await onTerminal([], args, { cwd, setup: "process.env.GIT_DIFF_PATH_TOTAL = '1'" })).toMatchObject(
      success('a/n.xml:1 b/n.xml:1 + /n: <n/>\n'),
    );
    expect(await run(...args)).toMatchObject(failure(/two files/, 2));
  });

  test('reports a fault in each file', async (context) => {
    expect(await diff('<r>', '\n<r', context)).toMatchObject(failure(/^a:1:.*\nb:2:/));
  });
});
