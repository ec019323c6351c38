import { Readable } from 'node:stream';
import { DocumentHelper, OutputFormat, toBytes, toRecordStream, xml } from 'dom4ts';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { awkwardText } from '../support/documents.js';
import { DECLARATION, codeOf, read, root } from '../support/helpers.js';

const { createCDATA, createElement } = DocumentHelper;
const bytesOf = async (stream) => Buffer.from(await new Response(stream).arrayBuffer());
const never = () => new Promise(() => {});

const FEED = `<?style href="a"?>
<rss xmlns="urn:f" xmlns:k="urn:k">
  <first/>
  <channel>
    <title>é</title>
  </channel>
  <!--last-->
</rss>
<!--end-->`;

test.each([
  ['no format', undefined],
  ['pretty', OutputFormat.createPrettyPrint()],
  ['compact', OutputFormat.createCompactFormat()],
  ['Latin-1', new OutputFormat({ encoding: 'ISO-8859-1' })],
  ['UTF-16', new OutputFormat({ encoding: 'UTF-16' })],
])('%s: the bytes are those of the tree with the records in it', async (_, format) => {
  const records = () => [
    xml`<item k:n="${1}"><t>${'<€'}</t></item>`,
    xml`
      <item ${{ n: 2 }}>${createElement('plain')}<d>${createCDATA(']]>')}</d></item>
    `,
    xml`<item xmlns="urn:other">${createElement('plain')}</item>`,
    createElement('item', 'urn:f'),
  ];
  const document = read(FEED);
  const channel = document.getRootElement().element('channel');
  const before = document.asXML();
  const streamed = await bytesOf(toRecordStream(channel, records(), format));
  expect(document.asXML()).toBe(before);
  for (const record of records()) channel.add(record);
  expect(streamed.toString('latin1')).toBe(Buffer.from(toBytes(document, format)).toString('latin1'));
});

test('mixed content gains no lines, and a detached tree has no declaration', async () => {
  const p = root('<p><b/>text<list/></p>').detach();
  const stream = toRecordStream(p.element('list'), [xml`<i/>`], OutputFormat.createPrettyPrint());
  expect(String(await bytesOf(stream))).toBe('<p><b/>text<list><i/></list></p>\n');
});

test('the texts of two records do not join into markup', async () => {
  const bytes = await bytesOf(toRecordStream(root('<r/>'), [xml`]]`, xml`${''}>`, xml`a]`, xml`]>`]));
  expect(root(bytes).getText()).toBe(']]>a]]>');
});

test('any value stays text', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(awkwardText, { maxLength: 4 }), async (values) => {
      const records = values.map((value) => xml`<i a='${value}' ${{ b: value }}>]${value}${xml`${value}`}]</i>`);
      const items = root(await bytesOf(toRecordStream(root('<r/>'), records))).elements();
      expect(items.map((item) => [item.attributeValue('a'), item.attributeValue('b'), item.getText()])).toEqual(
        values.map((value) => [value, value, `]${value}${value}]`]),
      );
    }),
  );
});

test.each([
  ['an open element', () => xml`<i>`, 'NOT_WELL_FORMED'],
  ['the end of the parent', () => xml`</r><r>`, 'NOT_WELL_FORMED'],
  ['an unbound prefix', () => xml`<k:i/>`, 'NAMESPACE_ERROR'],
  ['an attribute given twice', () => xml`<i n="1" ${{ n: 2 }}/>`, 'NOT_WELL_FORMED'],
  ['"]]>" across templates', () => xml`${xml`]]`}${''}>`, 'NOT_WELL_FORMED'],
  ['a reserved namespace', () => xml`<i xmlns="${'http://www.w3.org/2000/xmlns/'}"/>`, 'NAMESPACE_ERROR'],
  ['a string', () => '<i/>', 'ILLEGAL_ARGUMENT'],
  ['a document', () => read('<i/>'), 'ILLEGAL_ARGUMENT'],
])('%s fails the stream and closes the source', async (_, make, code) => {
  const closed = vi.fn();
  function* records() {
    try {
      yield* [xml`<i/>`, make(), xml`<i/>`];
    } finally {
      closed();
    }
  }
  await expect(bytesOf(toRecordStream(root('<r/>'), records()))).rejects.toMatchObject({ code });
  expect(closed).toHaveBeenCalledOnce();
});

test('an error of the source fails the stream, with no end tag', async () => {
  const error = new Error('lost the database');
  async function* records() {
    for (let i = 0; i < 20_000; i++) yield xml`<i>${i}</i>`;
    throw error;
  }
  let text = '';
  const readAll = async () => {
    for await (const chunk of toRecordStream(root('<r/>'), records())) text += Buffer.from(chunk);
  };
  await expect(readAll()).rejects.toBe(error);
  expect([text.length > 0, text.includes('</r>')]).toEqual([true, false]);
});

test('it pulls one chunk of records for each read', async () => {
  let count = 0;
  function* records() {
    for (;;) yield xml`<i>${count++}</i>`;
  }
  const reader = toRecordStream(root('<r/>'), records()).getReader();
  await new Promise(setImmediate);
  expect(count).toBe(0);
  const { value } = await reader.read();
  await new Promise(setImmediate);
  expect(String(Buffer.from(value)).endsWith(`<i>${count - 1}</i>`)).toBe(true);
  expect(value.length).toBeGreaterThan(60_000);
  await reader.cancel();
});

test('a slow source holds back nothing, and does not keep a cancel waiting', async () => {
  let release;
  async function* records() {
    yield xml`<a/>`;
    await new Promise((resolve) => (release = resolve));
    yield xml`<b/>`;
    await never();
  }
  const reader = toRecordStream(root('<r/>'), records()).getReader();
  const next = async () => String(Buffer.from((await reader.read()).value));
  expect(await next()).toBe(`${DECLARATION}<r><a/>`);
  const second = next();
  release();
  expect(await second).toBe('<b/>');
  await reader.cancel();
});

test('cancelling closes a Node stream and a web stream that are waiting', async () => {
  const cancel = vi.fn();
  const sources = [new Readable({ objectMode: true, read() {} }), new ReadableStream({ pull: never, cancel })];
  for (const source of sources) {
    const reader = toRecordStream(root('<r/>'), source).getReader();
    await reader.read();
    await reader.cancel();
  }
  expect([sources[0].destroyed, cancel.mock.calls.length]).toEqual([true, 1]);
});

test.each([
  () => toRecordStream(read('<r/>'), []),
  () => toRecordStream(root('<r/>'), '<i/>'),
  () => toRecordStream(root('<r/>'), function* () {}),
  () => toRecordStream(root('<r/>'), [], { indent: 2 }),
])('%s is refused at once', (call) => expect(codeOf(call)).toBe('ILLEGAL_ARGUMENT'));

test('a text node and the template around it do not join into "]]>"', async () => {
  const [two, one, none] = [']]', ']', ''].map((text) => DocumentHelper.createText(text));
  for (const markup of [xml`<a>${two}></a>`, xml`<a>${one}]></a>`, xml`<a>${two}${none}></a>`]) {
    expect(read(await bytesOf(toRecordStream(root('<r/>'), [markup]))).getStringValue()).toBe(']]>');
    expect(read(String(markup)).getStringValue()).toBe(']]>');
  }
});

test('a record with an array that holds itself is refused', () => {
  const values = [];
  values.push(values);
  expect(codeOf(() => xml`<a>${values}</a>`)).toBe('ILLEGAL_ARGUMENT');
});
