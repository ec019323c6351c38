import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { COMMAND, piped, success, utf16, workspace } from '../support.js';

describe.concurrent('json', () => {
  test('with no schema', async () => {
    const expected = { a: { '@n': '08', b: ['"'], c: '' } };
    expect(await piped('<a n="08"><b>"</b><c/></a>', 'json', '--array', 'b')).toMatchObject(
      success(`${JSON.stringify(expected, null, 2)}\n`),
    );
  });

  test('at any depth', async () => {
    const { stdout } = await piped('<a>'.repeat(10_000) + '</a>'.repeat(10_000), 'json', '--each', '/a');
    expect(stdout).toBe(`${'{"a":'.repeat(9_999)}""${'}'.repeat(9_999)}\n`);
  });

  test('with a schema, a record that does not fit is reported and the rest go out', async (context) => {
    const schema = JSON.stringify({ properties: { n: { type: 'integer', format: 'bigint', xpath: '.' } } });
    const { run } = workspace(
      { 's.json': utf16(schema), 'a.xml': '<a><b>1</b>\n<b>x</b><b>9007199254740993</b></a>' },
      context,
    );
    expect(await run('json', '--schema', 's.json', '--each', '//b', 'a.xml')).toMatchObject({
      code: 1,
      stdout: '{"n":1}\n{"n":9007199254740993}\n',
      stderr: 'a.xml:2:1: n: Expected an integer, but found "x"\n',
    });
    expect((await run('json', '--schema', 'a.xml', 'a.xml')).stderr).toMatch(/^a\.xml: The schema is not JSON.*\n$/);
  });

  test('--each fails if no element is on the path', async () => {
    expect(await piped('<a/>', 'json', '--each', '//b')).toMatchObject({ code: 1, stdout: '' });
  });

  test('--each prints before its input ends, and reads no faster than its output is taken', async () => {
    const child = spawn(process.execPath, [COMMAND, 'json', '--each', '/a/b']);
    const text = 'x'.repeat(1 << 14);
    const count = 1000;
    let sent = 0;
    const sending = (async () => {
      child.stdin.write('<a>');
      for (; sent < count; sent++) if (!child.stdin.write(`<b>${text}</b>`)) await once(child.stdin, 'drain');
      child.stdin.end('</a>');
    })();
    await once(child.stdout, 'readable');
    // Without back-pressure the input keeps flowing until all of it has been sent.
    for (let before = -1; before !== sent; await new Promise((resolve) => setTimeout(resolve, 300))) before = sent;
    const sentUnread = sent;
    const [chunks] = await Promise.all([child.stdout.toArray(), sending]);
    expect(sentUnread).toBeLessThan(count / 2);
    expect(Buffer.concat(chunks).length).toBe(count * `"${text}"\n`.length);
  });
});

test.each([
  ['<l><d><key>a</key><true/><key>b</key><false/></d></l>', /^[^\n]*children of \/l\/d [^\n]*--ordered\n$/],
  ['<l><d>a<b/></d><d>c<b/></d></l>', /^[^\n]*text in \/l\/d [^\n]*--ordered\n$/],
  ['<l><d>\n<a/>\n<a/>\n<b/>t</d></l>', /^$/],
])('json warns once if the order in %j is lost', async (xml, warning) => {
  for (const flags of [[], ['--each', '/l/d']]) {
    expect(await piped(xml, 'json', ...flags)).toMatchObject({ code: 0, stderr: expect.stringMatching(warning) });
  }
  expect(await piped(xml, 'json', '--ordered')).toMatchObject({ code: 0, stderr: '' });
});
