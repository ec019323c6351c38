import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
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
