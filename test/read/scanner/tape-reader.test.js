import { PassThrough } from 'node:stream';
import { SAXReader } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { latin1 } from '../../support/helpers.js';
import {
  allAbout,
  cut,
  cuts,
  isOnTape,
  mutatedSource,
  ordinarySource,
  streamViaSaxes,
  streamViaTape,
  tapeSettings,
} from './support.js';

const streamed = (read, chunks, settings) =>
  read(chunks, settings).then(allAbout, ({ code, message }) => ({ code, message }));

test('however an ordinary document is cut, it goes onto the tape, and is what saxes reads', async () => {
  await fc.assert(
    fc.asyncProperty(ordinarySource, fc.boolean(), cuts, tapeSettings, async (text, asBytes, lengths, settings) => {
      const chunks = asBytes ? cut(Buffer.from(text), lengths) : cut([...text], lengths).map((each) => each.join(''));
      const document = await streamViaTape(chunks, settings);
      expect(isOnTape(document)).toBe(true);
      expect(allAbout(document)).toEqual(allAbout(await streamViaSaxes(chunks, settings)));
    }),
  );
});

test('a malformed stream gets the error of saxes', async () => {
  await fc.assert(
    fc.asyncProperty(mutatedSource, cuts, tapeSettings, async (bytes, lengths, settings) => {
      const chunks = cut(bytes, lengths);
      const ours = await streamed(streamViaTape, chunks, settings);
      expect(ours).toEqual(await streamed(streamViaSaxes, chunks, settings));
    }),
  );
});

test.for(
  [
    'not XML >',
    '<root></x>',
    '<r>\0',
    '<r>a & b',
    '<r><a k=1',
    '<r><a k="<',
    '<r a="1" a="2">',
    '<p:r>',
    '<r><!-- -- ',
    '<r>&nbsp;',
    '<r/>.',
    '<r/><r>',
    '<!DOCTYPE r [<!oops>]>',
    '<r><r><r>',
    `<r>${'x'.repeat(200_000)}</x>`,
    `<r>${'y'.repeat(20_000)}\0`,
  ].map((text) => [text.slice(0, 20), text]),
)('%j is refused while its stream stays silent', async ([, text]) => {
  const source = new PassThrough({ objectMode: true });
  for (const chunk of cut(Buffer.from(text), [Math.ceil(text.length / 9)])) source.write(chunk);
  await expect(new SAXReader({ limits: { depth: 2 } }).readStream(source)).rejects.toMatchObject({ line: 1 });
});

test.for([
  ['a long text', `<r>${'x'.repeat(3e6)}</r>`, true],
  ['a long value', `<r k="${'x'.repeat(3e6)}"/>`, true],
  ['a long section that could end in each chunk', `<r><![CDATA[${'<a>'.repeat(1e6)}]]></r>`, false],
])('%s is not scanned again and again', async ([, text, staysOnTape]) => {
  const document = await streamViaTape(cut(Buffer.from(text), [4096]));
  expect([isOnTape(document), document.getRootElement().asXML() === text]).toEqual([staysOnTape, true]);
});

test('a stream in another encoding goes onto the tape, and keeps its bytes', async () => {
  const bytes = latin1("<?xml version='1.0' encoding='latin1'?><r>\xe9</r>");
  const [document, reference] = await Promise.all(
    [streamViaTape, streamViaSaxes].map((read) =>
      read(cut(bytes, [3]), { preserveFormatting: true, trackLocations: true }),
    ),
  );
  expect([isOnTape(document), allAbout(document)]).toEqual([true, allAbout(reference)]);
});

test('streams that take turns do not disturb each other', async () => {
  const sources = ['a', 'b', 'c'].map((name) => `<r>${`<${name} k="${name}">t</${name}>`.repeat(50)}</r>`);
  const documents = await Promise.all(sources.map((source) => streamViaTape(cut(source, [7]))));
  expect(documents.map((document) => document.getRootElement().asXML())).toEqual(sources);
});
