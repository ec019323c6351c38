// What parse5 reads from HTMLWriter's output.
import { DocumentHelper, HTMLWriter, OutputFormat, StringWriter } from 'dom4ts';
import fc from 'fast-check';
import { parse } from 'parse5';
import { describe, expect, test } from 'vitest';
import { codeOf, latin1, read } from '../support/helpers.js';

function bytesOf(node, settings, setUp = () => {}) {
  const chunks = [];
  const writer = new HTMLWriter({ write: (bytes) => chunks.push(bytes) }, new OutputFormat(settings));
  setUp(writer);
  writer.write(node);
  return Buffer.concat(chunks);
}

const nodesOf = (node) => [node, ...((node.content ?? node).childNodes ?? []).flatMap(nodesOf)];
const parsed = (bytes) => nodesOf(parse(`<body>${bytes}`));
const textsIn = (bytes) => parsed(bytes).flatMap((node) => node.value ?? []);

/** Nested elements, in which `+name` is an empty sibling, with `text` in the innermost. */
function chain(path, text) {
  const top = DocumentHelper.createElement('div');
  let at = top;
  for (const step of path.split(' ')) {
    const element = at.addElement(step.replace('+', ''));
    if (step === 'annotation-xml') element.addAttribute('encoding', 'text/html');
    if (!step.startsWith('+')) at = element;
  }
  at.addText(text);
  return top;
}

describe('raw text', () => {
  const TEXT = 'if (a<b && c > "&amp;") <img>';

  test.each([
    'select script',
    'select option script',
    'select template style',
    'svg script',
    'svg g style',
    'svg +link style',
    'svg foreignObject script',
    'svg foreignObject div style',
    'svg desc style',
    'svg foreignObject math style',
    'svg math mi style',
    'math mtext script',
    'math mtext mglyph style',
    'math annotation-xml style',
    '+svg script',
  ])('%s keeps its text', (path) => expect(textsIn(bytesOf(chain(path, TEXT)))).toEqual([TEXT]));

  test.each([
    '+frameset script',
    'template +col style',
    'svg +p style',
    'math mtext table mglyph style',
    'svg a foreignObject a +a style',
  ])('%s is misnested, and takes no text that looks like a tag', (path) => {
    expect(codeOf(() => bytesOf(chain(path, TEXT)))).toBe('UNWRITABLE');
    expect(String(bytesOf(chain(path, 'a > b')))).toContain('a > b');
  });

  test('no nesting turns text into an element', () => {
    const names =
      'svg math foreignObject title mi mglyph annotation-xml select option template table td p a g font noscript col';
    const step = fc
      .tuple(fc.constantFrom('', '', '+'), fc.constantFrom(...names.split(' ')))
      .map((parts) => parts.join(''));
    const last = fc.constantFrom('script', 'style', 'xmp', 'noframes');
    fc.assert(
      fc.property(fc.array(step, { maxLength: 8, size: 'max' }), last, (steps, name) => {
        let bytes;
        try {
          bytes = bytesOf(chain([...steps, name].join(' '), '</template><input>'));
        } catch (error) {
          return void expect(error.code).toBe('UNWRITABLE');
        }
        expect(parsed(bytes).map((node) => node.tagName)).not.toContain('input');
      }),
    );
  });

  test('pieces of any kind are raw, and are checked across their seams', () => {
    const script = (...pieces) => {
      const out = new StringWriter();
      const writer = new HTMLWriter(out);
      writer.writeOpen(DocumentHelper.createElement('script'));
      for (const piece of pieces) writer.write(piece);
      return out.toString();
    };
    const filler = ' '.repeat(50);
    expect(script('a<', DocumentHelper.createCDATA('b&'), ...'<script><!--')).toBe('<script>a<b&<script><!--');
    for (const pieces of [
      [...'</SCRIPT'],
      [...'<!--', filler, ...'<script'],
      ['<', DocumentHelper.createCDATA('/script')],
    ]) {
      expect(codeOf(() => script(...pieces))).toBe('UNWRITABLE');
    }
    expect(codeOf(() => script(DocumentHelper.createElement('b')))).toBe('UNWRITABLE');
  });
});

test('prefixed XHTML and SVG lose their prefixes, except as XHTML', () => {
  const XHTML = 'xmlns:h="http://www.w3.org/1999/xhtml"';
  const page = read(
    `<h:p ${XHTML} xmlns:s="http://www.w3.org/2000/svg"><h:br/><h:script>1&lt;2</h:script>` +
      '<s:svg><s:use xmlns:l="http://www.w3.org/1999/xlink" l:href="#a"/></s:svg><o:br xmlns:o="urn:o"/></h:p>',
  );
  expect(String(bytesOf(page))).toBe(
    '<p><br><script>1<2</script><svg><use xmlns:l="http://www.w3.org/1999/xlink" xlink:href="#a"></use></svg>' +
      '<o:br xmlns:o="urn:o"></o:br></p>',
  );
  expect(String(bytesOf(read(`<h:p ${XHTML}><h:br/></h:p>`), { xhtml: true }))).toBe(`<h:p ${XHTML}><h:br /></h:p>`);
});

describe('the encoding', () => {
  const page = (meta) =>
    read(latin1(`<?xml version="1.0" encoding="ISO-8859-1"?><html><head>${meta}</head><body>é</body></html>`));
  const EQUIV = (charset) => `<meta http-equiv="Content-Type" content="text/html; charset=${charset}"`;

  test.each([
    ['', {}, '', 'utf8'],
    ['<meta charset="latin1"/>', {}, '<meta charset="latin1">', 'latin1'],
    [`${EQUIV('iso-8859-1')}/>`, {}, `${EQUIV('iso-8859-1')}>`, 'latin1'],
    ['<meta charset="utf-8"/>', {}, '<meta charset="utf-8">', 'utf8'],
    ['<meta charset="koi8-r"/>', {}, '<meta charset="UTF-8">', 'utf8'],
    [`${EQUIV('latin1')}/>`, { encoding: 'utf8' }, `${EQUIV('UTF-8')}>`, 'utf8'],
    ['<meta charset="latin1"/>', { xhtml: true }, '<meta charset="UTF-8" />', 'utf8'],
    ['<meta content="charset=x"/>', { encoding: 'latin1' }, '<meta content="charset=x">', 'latin1'],
  ])('of a Latin-1 page with %j and the format %j', (meta, settings, written, encoding) =>
    expect(bytesOf(page(meta), settings).toString(encoding)).toBe(`<html><head>${written}</head><body>é</body></html>`),
  );

  test('a C1 control is read back as itself, or refused', () => {
    const refused = new Set();
    for (let code = 0x80; code < 0xa0; code++) {
      const control = String.fromCharCode(code);
      const node = chain('p', control);
      expect(textsIn(bytesOf(node, {}, (writer) => writer.setMaximumAllowedCharacter(127)))).toEqual([control]);
      for (const encoding of ['US-ASCII', 'ISO-8859-1', 'windows-1252']) {
        let bytes;
        try {
          bytes = bytesOf(node, { encoding });
        } catch (error) {
          refused.add(`${error.code} ${code}`);
          continue;
        }
        expect(textsIn(bytes)).toEqual([control]);
      }
    }
    expect([...refused].filter((each) => each.startsWith('UNENCODABLE'))).toHaveLength(27);
    expect(codeOf(() => bytesOf(chain('script', '\x80'), { encoding: 'ISO-8859-1' }))).toBe('UNENCODABLE');
  });
});
