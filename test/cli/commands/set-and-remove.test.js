import { describe, expect, test } from 'vitest';
import { failure, latin1, piped, success, workspace } from '../support.js';

describe.concurrent('set and remove', () => {
  const xml = "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<a  n = '1'>\r\n\t<b>é&#233;</b>\r\n\t<c>x</c>\r\n</a>";

  test.for([
    [['set', '/a/@n', '--', '-2'], xml.replace("'1'>", "'-2'>")],
    [['set', '//c', 'è<'], xml.replace('>x<', '>è&lt;<')],
    [['set', '//b', 'éé'], xml],
    [['remove', '//c'], xml.replace('\r\n\t<c>x</c>', '')],
  ])('%j changes nothing else', async ([args, expected]) => {
    expect((await piped(latin1(xml), ...args)).bytes.toString('latin1')).toBe(expected);
  });

  test('--write saves the files that match, and fails for the rest', async (context) => {
    const { run, text } = workspace({ 'none.xml': '<a/>', 'a.xml': latin1(xml) }, context);
    expect(await run('set', '//c', 'y', '-w', 'none.xml', 'a.xml')).toMatchObject({
      code: 1,
      stdout: '',
      stderr: 'none.xml: Nothing matches //c\n',
    });
    expect(text('a.xml')).toBe(xml.replace('>x<', '>y<'));
  });

  test.for([
    [['remove', '//*'], 'a.xml:1:1: The root'],
    [['set', '//@n | //b', 'x'], 'a.xml:1:10: <b> holds elements'],
    [['set', '//comment()', 'a--b'], 'a.xml:1:21: '],
  ])('%j is refused at its node, and nothing is saved', async ([args, message], context) => {
    const before = '<a n="1"><b><c/></b><!--c--></a>';
    const { run, text } = workspace({ 'a.xml': before }, context);
    expect(await run(...args, '-w', 'a.xml')).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
    expect(text('a.xml')).toBe(before);
  });

  test('a default from the DTD is said to stay', async () => {
    const { stderr } = await piped('<!DOCTYPE a [<!ATTLIST a n CDATA "1">]><a/>', 'remove', '//@n');
    expect(stderr).toContain('@n stays');
  });
});

describe.concurrent('set --create', () => {
  test.for([
    {
      before: '<r>\n  <a/>\n</r>',
      args: ['/r/b/c.d'],
      after: '<r>\n  <a/>\n  <b>\n    <c.d>1</c.d>\n  </b>\n</r>',
    },
    {
      before: '<r><d><s>0</s></d><d/></r>',
      args: ['//d/s'],
      after: '<r><d><s>1</s></d><d><s>1</s></d></r>',
    },
    {
      before: '<r><d k="a/b"/><d/></r>',
      args: ['/r/d[@k = "a/b"]/@v'],
      after: '<r><d k="a/b" v="1"/><d/></r>',
    },
    {
      before: '<r/>',
      args: ['/r/a/@xmlns:t'],
      after: '<r><a xmlns:t="1"/></r>',
    },
    {
      before: '<r><a/></r>',
      args: ['/r/a/text()'],
      after: '<r><a>1</a></r>',
    },
    {
      before: '<r xmlns="urn:r"/>',
      args: ['/r/a/@k', '-N'],
      after: '<r xmlns="urn:r"><a k="1"/></r>',
    },
    {
      before: '<r xmlns:f="urn:f"/>',
      args: ['/r/p:a/@p:k', '--ns', 'p=urn:f'],
      after: '<r xmlns:f="urn:f"><f:a f:k="1"/></r>',
    },
    {
      before: '<r/>',
      args: ['/r/@xml:lang'],
      after: '<r xml:lang="1"/>',
    },
    {
      before: '<r><a/><b><c/></b></r>',
      args: ['//a | //b/c'],
      after: '<r><a>1</a><b><c>1</c></b></r>',
    },
  ])('$before with $args, once or twice', async ({ before, args: [path, ...flags], after }) => {
    for (const input of [before, after]) {
      expect(await piped(input, 'set', '--create', path, '1', ...flags)).toMatchObject(success(after));
    }
  });

  test.for([
    ['<r/>', '/r/a[@k="1"]/b', /cannot make/],
    ['<r/>', '/s/a', /Nothing matches \/s,/],
    ['<r xmlns:p="urn:p"/>', '/r/@xmlns:p', /rename --namespace/],
    ['<r/>', '/r/p:a', /--ns p=URI/],
    ['<r/>', '/r/@a/b', /cannot hold b/],
    ['<r xmlns="urn:r"/>', '/r/a', /-N/],
    ['<r xmlns="urn:r"><a/></r>', '/*/a', /-N/],
  ])('%s with %s is refused', async ([input, path, message]) => {
    expect(await piped(input, 'set', '--create', path, '1')).toMatchObject(failure(message));
  });
});

test.concurrent('set declares the prefix of an xsi:type that --ns binds', async () => {
  const root = 'r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  const { stdout } = await piped(`<${root}><a xsi:type="T"/></r>`, 'set', '--ns', 't=urn:t', '//@xsi:type', 't:T');
  expect(await piped(stdout, 'select', '//a/namespace::t')).toMatchObject(success('urn:t\n'));
});

describe.concurrent('set --expression', () => {
  const list = (first, second) => `<r><n>${first}</n><n>${second}</n></r>`;

  test.for([
    ['. + 1', list(2, 6)],
    ['sum(../n)', list(6, 6)],
    ['concat(position(), "/", last())', list('1/2', '2/2')],
    ['. div 10000000', list('0.0000001', '0.0000005')],
    ['. > 1', list(false, true)],
  ])('%s', async ([expression, after]) => {
    expect(await piped(list(1, 5), 'set', '--expression', '//n', expression)).toMatchObject(success(after));
  });

  test.for([
    ['@k', /^<stdin>:1:4: @k finds nothing/],
    ['../n', /gives 2 values/],
    ['name() + 1', /not a number/],
  ])('%s is refused', async ([expression, message]) => {
    expect(await piped(list(1, 5), 'set', '--expression', '//n', expression)).toMatchObject(failure(message));
  });
});

test.concurrent('--keep-errors leaves the faults of a file, and needs --lenient', async () => {
  const file = (name) => `<r><g>&#4; a & b</g><n>${name}</n></r>`;
  const set = (...flags) => piped(file('old'), 'set', '//n', 'new', '--keep-errors', ...flags);
  expect(await set('--lenient')).toMatchObject({ code: 0, stdout: file('new') });
  expect(await set()).toMatchObject(failure(/needs --lenient/, 2));
});
