import { Writable } from 'node:stream';
import { DocumentHelper, OutputFormat, SAXWriter, StringWriter, XMLWriter } from 'dom4ts';
import { expect, test } from 'vitest';
import { block } from '../support/block.js';
import { codeOf, read, root } from '../support/helpers.js';

function written(use, format) {
  const out = new StringWriter();
  use(new XMLWriter(out, format));
  return out.toString();
}

test('a document can be written record by record, indented and with its namespaces', () => {
  const feed = root('<feed xmlns="urn:f" n="1"><entry><id>1</id></entry><title/></feed>');
  const text = written((writer) => {
    writer.writeDeclaration();
    writer.writeOpen(feed);
    writer.write(feed.elements('entry'));
    writer.writeOpen(feed.element('title'));
    writer.write('a < b');
    writer.write(DocumentHelper.createElement('i'));
    writer.writeClose(feed.element('title'));
    writer.writeClose(feed);
  }, OutputFormat.createPrettyPrint());
  expect(text).toBe(block`
    <?xml version="1.0" encoding="UTF-8"?>
    <feed xmlns="urn:f" n="1">
      <entry>
        <id>1</id>
      </entry>
      <title>a &lt; b<i xmlns=""/></title>
    </feed>
    `);
});

test('indent level, blank lines and a highest character', () => {
  const text = written((writer) => {
    writer.setIndentLevel(1);
    writer.setMaximumAllowedCharacter(127);
    writer.write(root('<é><a>é</a></é>'));
    writer.println();
  }, OutputFormat.createPrettyPrint());
  expect(text).toBe('  <é>\n    <a>&#233;</a>\n  </é>\n\n');
});

test.each([
  ['closing another element', (writer, a) => [writer.writeOpen(a), writer.writeClose(root('<b/>'))]],
  ['closing with an element open', (writer, a) => [writer.writeOpen(a), writer.close()]],
  ['a document inside an element', (writer, a) => [writer.writeOpen(a), writer.write(a.getDocument())]],
  ['a second root', (writer, a) => [writer.writeDeclaration(), writer.write(a), writer.writeOpen(a)]],
  ['text outside the root', (writer) => [writer.writeDeclaration(), writer.write('t')]],
  ['a late declaration', (writer, a) => [writer.write(a), writer.writeDeclaration()]],
  ['writing after close', (writer, a) => [writer.close(), writer.write(a)]],
])('refuses %s', (_, use) => expect(codeOf(() => written((writer) => use(writer, root('<a/>'))))).toBe('WRITER_STATE'));

test('a comparator orders the attributes that are written, and not those of the tree', () => {
  const source = '<r z="1" xmlns:k="urn:k" b="2"><a y="1" k:x="2"/></r>';
  for (const document of [read(source), read(source, { preserveFormatting: true })]) {
    const text = written((writer) => {
      writer.setAttributesOrderComparator((a, b) => a.getName().localeCompare(b.getName()));
      writer.write(document);
    });
    expect(text).toContain('<r xmlns:k="urn:k" b="2" z="1"><a k:x="2" y="1"/></r>');
    expect(document.getRootElement().attribute(0).getName()).toBe('z');
  }
  expect(codeOf(() => written((writer) => writer.setAttributesOrderComparator('name')))).toBe('ILLEGAL_ARGUMENT');
});

test('any other sink gets bytes in the declared encoding', () => {
  const document = read('<?xml version="1.0" encoding="ISO-8859-1"?><r>é€</r>');
  for (const write of [(sink) => new XMLWriter(sink).write(document), (sink) => document.write(sink)]) {
    const chunks = [];
    write({ write: (bytes) => chunks.push(bytes) });
    expect(Buffer.concat(chunks).toString('latin1')).toBe(
      '<?xml version="1.0" encoding="ISO-8859-1"?>\n<r>é&#8364;</r>',
    );
  }
});

test('flush waits for a slow stream, and close ends it', async () => {
  const stream = new Writable({ write: (_chunk, _encoding, done) => setImmediate(done) });
  const writer = new XMLWriter(stream);
  for (let i = 0; i < 5; i++) writer.write(root('<a/>'));
  expect(stream.writableLength).toBe(20);
  await writer.flush();
  expect(stream.writableLength).toBe(0);
  await writer.close();
  expect(stream.writableFinished).toBe(true);
});

test("a sink's error reaches the caller, however it is reported", async () => {
  const error = new Error('disk full');
  const throwing = {
    write() {
      throw error;
    },
  };
  expect(() => new XMLWriter(throwing).write(root('<a/>'))).toThrow(error);
  const sinks = [
    new Writable({ write: (_chunk, _encoding, done) => setImmediate(done, error) }),
    new WritableStream({ write: () => Promise.reject(error) }).getWriter(),
  ];
  for (const sink of sinks) {
    const writer = new XMLWriter(sink);
    writer.write(root('<a/>'));
    await expect(writer.close()).rejects.toBe(error);
  }
});

test('a stream that is destroyed in mid-write ends the wait', async () => {
  const stream = new Writable({ write() {} });
  const writer = new XMLWriter(stream);
  writer.write(root('<a/>'));
  setImmediate(() => stream.destroy());
  await expect(writer.flush()).rejects.toMatchObject({ code: 'WRITE_FAILED' });
});

test('a sink that answers with promises gets one call at a time', async () => {
  const log = [];
  const slowly = (entry, delay) => new Promise((done) => setTimeout(() => done(log.push(entry)), delay));
  const writer = new XMLWriter({
    write: (bytes) => slowly(Buffer.from(bytes).toString(), bytes.length > 1 ? 20 : 0),
    close: () => slowly('closed', 0),
  });
  for (const text of ['slow', 'a', 'b']) writer.write(text);
  await writer.close();
  expect(log).toEqual(['slow', 'a', 'b', 'closed']);
});

test('SAXWriter replays a document', () => {
  const events = [];
  const handler = new Proxy(
    {},
    {
      get:
        (_, event) =>
        (...args) =>
          events.push([event, ...args]),
    },
  );
  new SAXWriter(handler).write(
    read('<!DOCTYPE r SYSTEM "s"><k:r xmlns:k="urn:k" a="1">t<![CDATA[c]]><!--m--><?p d?>&e;</k:r>'),
  );
  expect(events).toEqual([
    ['startDocument'],
    ['startDTD', 'r', null, 's'],
    ['endDTD'],
    ['startPrefixMapping', 'k', 'urn:k'],
    ['startElement', 'urn:k', 'r', 'k:r', [{ uri: '', localName: 'a', qName: 'a', value: '1' }]],
    ['characters', 't'],
    ['startCDATA'],
    ['characters', 'c'],
    ['endCDATA'],
    ['comment', 'm'],
    ['processingInstruction', 'p', 'd'],
    ['skippedEntity', 'e'],
    ['endElement', 'urn:k', 'r', 'k:r'],
    ['endPrefixMapping', 'k'],
    ['endDocument'],
  ]);
});
