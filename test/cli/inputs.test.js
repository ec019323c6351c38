import { readFileSync, symlinkSync } from 'node:fs';
import { join, sep } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PROJECT, failure, onTerminal, piped, success, utf16, workspace } from './support.js';

describe.concurrent('a folder', () => {
  const v = '<r><v>1</v></r>';

  test('stands for the XML files below it, in order', async (context) => {
    const taken = { 'd/A.CSPROJ': v, 'd/_rels/.rels': v, 'd/b/web.config': utf16(v), 'd/c.xml': v };
    const left = { 'd/.git/a.xml': v, 'd/b/node_modules/a.xml': v, 'd/a.txt': v, 'd/log.props': 'a=1', 'out.xml': v };
    const { cwd, run } = workspace({ ...left, ...taken }, context);
    symlinkSync(cwd, join(cwd, 'd/loop'), 'junction');
    const found = Object.keys(taken).map((name) => `${name.replaceAll('/', sep)}:1\n`);
    expect(await run('select', '-tH', '//v', 'd')).toMatchObject(success(found.join('')));
  });

  test('has the extensions that the manual lists', async (context) => {
    const [list] = /^- `xml`[^]*?\n\n/m.exec(readFileSync(join(PROJECT, 'docs/command.md'), 'utf8'));
    const names = list.match(/(?<=`)\w+(?=`)/g).map((extension) => [`a.${extension}`, v]);
    const { stdout } = await workspace(Object.fromEntries(names), context).run('select', '-t', '//v', '.');
    expect(stdout).toBe('1\n'.repeat(names.length));
  });

  test('needs a match in only some file, and warns where -N would give one', async (context) => {
    const spaced = '<r xmlns="urn:r"><v>1</v></r>';
    const { run, text } = workspace({ 'd/a.xml': '<r/>', 'd/b.xml': v, 'd/c.xml': spaced, 'e/a.txt': '' }, context);
    const { code, stderr } = await run('set', '-w', '//v', '2', 'd');
    expect([code, text('d/b.xml'), text('d/c.xml')]).toEqual([0, '<r><v>2</v></r>', spaced]);
    expect(stderr).toMatch(/^d.c\.xml: warning: .*-N.*\n$/);
    expect(await run('select', '//z', 'd')).toMatchObject(failure(/^d: Nothing matches \/\/z\n$/));
    expect(await run('select', '//z', 'e')).toMatchObject(failure(/^e: .*no file/));
  });

  test('names what it left out for an unknown extension, and diff takes that too', async (context) => {
    const declared = (value) => `<?xml version="1.0"?><r><v>${value}</v></r>`;
    const files = { 'd/a.xml': v, 'd/b.rare': declared(1), 'd/a.xml.saved': declared(1), 'd/c.php': declared(1) };
    const { run } = workspace({ ...files, 'e/a.xml': v, 'e/b.rare': declared(2) }, context);
    expect(await run('select', '-t', '//v', 'd')).toMatchObject({
      code: 0,
      stdout: '1\n',
      stderr: expect.stringMatching(/^d: warning: Left out b\.rare, /),
    });
    expect((await run('diff', 'd', 'e')).stdout).toMatch(/^d.b\.rare:1 .*"1" -> "2"\n$/);
  });

  test('and a file in it are edited once', async (context) => {
    const { run, text } = workspace({ 'a.xml': '<r/>' }, context);
    await run('add', '-w', '/r', '<v>1</v>', '.', 'a.xml');
    expect(text('a.xml')).toBe(v);
  });
});

test.concurrent('progress shows only in a long run on a terminal, and is erased', async (context) => {
  const { cwd } = workspace({ 'a.xml': '<r/>', 'b.xml': '<r>' }, context);
  const run = (streams, step) =>
    onTerminal(streams, ['select', '/r', '.'], { cwd, setup: `let t = 0; performance.now = () => (t += ${step});` });
  const [slow, quick, inPipe] = await Promise.all([run(['stderr'], 2000), run(['stderr'], 0), run([], 2000)]);
  expect(slow.stderr).toMatch(/\[1\/2\] \..a\.xml[^]*\[2\/2\]/);
  expect(slow.stderr.split('\r\x1b[K').at(-1)).toBe(inPipe.stderr);
  expect([quick.stderr, inPipe.stderr]).toEqual(Array(2).fill(expect.stringMatching(/^\..b\.xml:1:4: .*\n$/)));
});

describe.concurrent('the hint on a default namespace', () => {
  const xml = '<a xmlns="urn:a"><b k="1"/><c xmlns="urn:c"/></a>';

  test.for([
    [['//b'], /add -N/],
    [['//c'], /add --ns 'urn:c'\n/],
    [['//c', '-N'], /add --ns 'urn:c'\n/],
    [['//b', '--ns', 'urn:c'], /add --ns 'urn:a'\n/],
    [['//z'], /Nothing matches \/\/z\n$/],
    [['//b[@k=2]'], /=2\]\n$/],
    [['//@z'], /@z\n$/],
    [['//z', '-N'], /z\n$/],
  ])('%j', async ([args, message]) => expect(await piped(xml, 'select', ...args)).toMatchObject(failure(message)));
});

describe.concurrent('--lenient', () => {
  test('is offered for a fault that it repairs, and reports its repairs', async () => {
    const feed = `<t>caf&eacute;${' &'.repeat(30)}</t>`;
    expect(await piped(feed, 'select', '/t')).toMatchObject(failure(/^<stdin>:1:7: .*--lenient\n$/));
    const { code, stdout, stderr } = await piped(feed, 'select', '--lenient', '-t', '/t');
    expect([code, stdout]).toEqual([0, `café${' &'.repeat(30)}\n`]);
    expect(stderr.match(/warning/g)).toHaveLength(11);
  });

  test('lets format write a well-formed file', async () => {
    expect((await piped('<r><t>a & b</t></r>', 'format', '--lenient')).stdout).toBe('<r>\n  <t>a &amp; b</t>\n</r>\n');
  });
});
