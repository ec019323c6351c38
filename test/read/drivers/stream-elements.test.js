import { getEventListeners } from 'node:events';
import { PassThrough } from 'node:stream';
import { SAXReader } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { runScript } from '../../support/helpers.js';

const reader = new SAXReader();

async function streamed(source, path, options) {
  const found = [];
  for await (const element of reader.streamElements(source, path, options)) found.push(element.asXML());
  return found;
}

const XML = '<r xmlns:k="urn:k"><b>1<b>2</b></b><a><k:b/></a></r>';

test.each([
  ['/r/b', ['<b xmlns:k="urn:k">1<b>2</b></b>']],
  ['//b', ['<b>2</b>', '<b xmlns:k="urn:k">1<b>2</b></b>', '<k:b xmlns:k="urn:k"/>']],
  ['/r//a/*', ['<k:b xmlns:k="urn:k"/>']],
  ['//k:b', ['<k:b xmlns:k="urn:k"/>']],
  ['/r', [XML]],
  ['/b', []],
])('%s', async (path, expected) => expect(await streamed(XML, path)).toEqual(expected));

test('a change to the declarations of one record leaves the others alone', async () => {
  const records = [];
  for await (const p of reader.streamElements('<r xmlns:k="urn:k"><p/><p/></r>', '//p')) records.push(p);
  records[0].addNamespace('j', 'urn:j').addAttribute('xmlns:k', null);
  expect(records.map((p) => p.asXML())).toEqual(['<p xmlns:j="urn:j"/>', '<p xmlns:k="urn:k"/>']);
});

test('refuses a path with a predicate', () =>
  expect(streamed(XML, '/r/b[1]')).rejects.toMatchObject({ code: 'ILLEGAL_ARGUMENT' }));

test('hands over the records before a fault', async () => {
  const records = reader.streamElements('<r><p/><q></r>', '//p');
  expect((await records.next()).value.getName()).toBe('p');
  await expect(records.next()).rejects.toMatchObject({ code: 'NOT_WELL_FORMED' });
});

test('pulls on demand, and closes its source on break', async () => {
  const log = [];
  async function* source() {
    try {
      for (const chunk of ['<r>', '<p/>', '<p/>', '</r>']) yield (log.push(chunk), chunk);
    } finally {
      log.push('closed');
    }
  }
  for await (const p of reader.streamElements(source(), '/r/p')) if (p.getParent() === null) break;
  expect(log).toEqual(['<r>', '<p/>', 'closed']);
});

test('keeps neither its input nor what lies between records', () => {
  const megabytes = runScript(`
      import { SAXReader } from 'dom4ts';
      function* source() {
        yield '<r>';
        const between = '<!--' + 'c'.repeat(30000) + '-->' + ' '.repeat(30000);
        for (let i = 0; i < 1500; i++) {
          yield Buffer.from('<p id="a long enough key ' + i + '">a long enough text</p>' + between);
        }
        yield '</r>';
      }
      const kept = [];
      let used;
      gc();
      const before = process.memoryUsage().heapUsed;
      for await (const p of new SAXReader().streamElements(source(), '/r/p')) {
        if (kept.push(p.attributeValue('id'), p.getText()) === 3000) used = (gc(), process.memoryUsage().heapUsed);
      }
      console.log((used - before) / 1e6);`);
  expect(megabytes).toBeLessThan(10);
});

test('an element on several of the paths comes once, in the order of the input', async () => {
  expect(await streamed('<r><a/><b/><c/></r>', ['//c', '/r/a', '//a'])).toEqual(['<a/>', '<c/>']);
});

test('a record has the nearest declaration of each prefix', async () => {
  const xml = '<r xmlns:a="1" xmlns:b="1"><g xmlns:b="2"><p xmlns:c="3"/></g><p xmlns:a="4"/></r>';
  expect(await streamed(xml, '//p')).toEqual([
    '<p xmlns:a="1" xmlns:b="2" xmlns:c="3"/>',
    '<p xmlns:a="4" xmlns:b="1"/>',
  ]);
});

test('an abort between two records closes the source, and leaves no listener on the signal', async () => {
  const [source, controller] = [new PassThrough(), new AbortController()];
  source.write('<r><p/><p/>');
  const records = reader.streamElements(source, '//p', controller.signal);
  await records.next();
  controller.abort();
  expect(source.destroyed).toBe(true);
  await expect(records.next()).rejects.toMatchObject({ code: 'ABORTED' });
  expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
});

describe('with ancestors', () => {
  async function collected(xml, paths, settings) {
    const records = [];
    for await (const each of new SAXReader(settings).streamElements(xml, paths, { ancestors: true }))
      records.push(each);
    return records;
  }
  const treeOf = (record) => record.getDocument().getRootElement().asXML();

  test('each record stands alone under its own copies of them', async () => {
    const records = await collected(
      '<r xmlns:k="urn:k" a="1" b="2">t<g k:n="1"><x/><p>1</p><!--c--><k:p/></g></r>',
      '//p',
    );
    records[0].getParent().getParent().addAttribute('a', 'new').addNamespace('j', 'urn:j');
    expect(records.map(treeOf)).toEqual([
      '<r xmlns:k="urn:k" xmlns:j="urn:j" a="new" b="2"><g k:n="1"><p>1</p></g></r>',
      '<r xmlns:k="urn:k" a="1" b="2"><g k:n="1"><k:p/></g></r>',
    ]);
  });

  test('a record inside another comes as a copy, with its location', async () => {
    const records = await collected('<p n="1">a\n<p n="2">b</p></p>', '//p', { trackLocations: true });
    expect(records.map(treeOf)).toEqual(['<p n="1"><p n="2">b</p></p>', '<p n="1">a\n<p n="2">b</p></p>']);
    expect(records[0].selectNodes('. | @n | text()').map((node) => node.getLocation().column)).toEqual([1, 4, 10]);
  });

  test('absolute paths and the default namespace work', async () => {
    const [record] = await collected('<r xmlns="urn:d" a="1"><p/></r>', '/r/p', { xpathDefaultNamespace: true });
    expect(record.valueOf('/r[p]/@a')).toBe('1');
  });
});
