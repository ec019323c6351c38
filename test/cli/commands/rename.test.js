import { describe, expect, test } from 'vitest';
import { failure, latin1, piped, success, workspace } from '../support.js';

describe.concurrent('rename', () => {
  test.for([
    {
      before: "<r><a  k='1'>&#65;</a ></r>",
      args: ['//a', 'b'],
      after: "<r><b  k='1'>&#65;</b ></r>",
    },
    {
      before: "<r k = '1' l='2'/>",
      args: ['//@k', 'm'],
      after: "<r m = '1' l='2'/>",
    },
    {
      before: '<p:r xmlns:p="urn:p"/>',
      args: ['/*', 's'],
      after: '<p:s xmlns:p="urn:p"/>',
    },
    {
      before: '<r xmlns:p="urn:p" p:k="1"/>',
      args: ['//@p:k', 'l'],
      after: '<r xmlns:p="urn:p" p:l="1"/>',
    },
    {
      before: "<r xmlns:p='urn:p' p:k='1' l='2'/>",
      args: ['//@p:k', 'k'],
      after: "<r xmlns:p='urn:p' k='1' l='2'/>",
    },
    {
      before: '<r/>',
      args: ['/r', 'q:s', '--ns', 'q=urn:q'],
      after: '<q:s xmlns:q="urn:q"/>',
    },
    {
      before: "<r xmlns='urn:1'><a/></r>",
      args: ['--namespace', 'urn:1', 'urn:2'],
      after: "<r xmlns='urn:2'><a/></r>",
    },
    {
      before: "<r xmlns='urn:2'/>",
      args: ['--namespace', 'urn:1', 'urn:2'],
      after: "<r xmlns='urn:2'/>",
    },
    {
      before: "<r xmlns='urn:1'><a/></r>",
      args: ['--namespace', 'urn:1', ''],
      after: '<r><a/></r>',
    },
  ])('$before with $args', async ({ before, args, after }) => {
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
