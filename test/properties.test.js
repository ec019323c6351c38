import { DocumentException, OutputFormat, SAXReader, toBytes } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdit, edits, xmlSource } from './support/documents.js';
import { meaningOf, read, withoutLayout } from './support/helpers.js';

function edited(source, changes, settings) {
  const document = read(source, settings);
  for (const change of changes) applyEdit(document, change);
  return document;
}

test('random edits, written and read back, give an equal tree', () => {
  fc.assert(
    fc.property(xmlSource, edits, (source, changes) => {
      const document = edited(source, changes);
      expect(meaningOf(read(document.asXML()))).toEqual(meaningOf(document));
      expect(document.clone().asXML()).toBe(document.asXML());
    }),
  );
});

test('a refused edit changes nothing', () => {
  fc.assert(
    fc.property(xmlSource, edits, (source, changes) => {
      const document = read(source);
      // A move is two calls, of which the first succeeds.
      for (const change of changes.filter(({ kind }) => !/^move(Before)?$/.test(kind))) {
        const before = document.asXML();
        if (!applyEdit(document, change)) expect(document.asXML()).toBe(before);
      }
    }),
  );
});

test('a unique path selects exactly its node, after any edits', () => {
  fc.assert(
    fc.property(xmlSource, edits, (source, changes) => {
      const document = edited(source, changes);
      for (const node of document.selectNodes('/ | //node() | //@* | //namespace::*')) {
        const found = document.selectNodes(node.getUniquePath());
        expect(found.length === 1 && found[0] === node, node.getUniquePath()).toBe(true);
      }
    }),
  );
});

const ENCODINGS =
  'UTF-8 UTF-16 UTF-16LE UTF-16BE US-ASCII ISO-8859-1 ISO-8859-5 windows-1252 KOI8-R GBK GB2312 GB18030 Big5 Shift_JIS EUC-JP EUC-KR';
const formats = fc.record({
  encoding: fc.constantFrom(...ENCODINGS.split(' ')),
  indent: fc.constantFrom('', '  ', '\t'),
  newlines: fc.boolean(),
  compact: fc.boolean(),
  lineSeparator: fc.constantFrom('\n', '\r\n'),
  expandEmptyElements: fc.boolean(),
  suppressDeclaration: fc.boolean(),
  omitEncoding: fc.boolean(),
  newLineAfterDeclaration: fc.boolean(),
  attributeQuoteCharacter: fc.constantFrom('"', "'"),
  attributeWrapWidth: fc.constantFrom(0, 20),
});

test('every format and encoding reads back to the same content', () => {
  fc.assert(
    fc.property(xmlSource, edits, formats, (source, changes, settings) => {
      const document = edited(source, changes);
      const compared = settings.newlines || settings.compact ? withoutLayout : (meaning) => meaning;
      const back = read(toBytes(document, new OutputFormat(settings)));
      expect(compared(meaningOf(back))).toEqual(compared(meaningOf(document)));
    }),
  );
});

test('formatting twice gives the same bytes', () => {
  fc.assert(
    fc.property(
      xmlSource,
      edits,
      formats,
      fc.boolean(),
      fc.boolean(),
      (source, changes, settings, trimText, padText) => {
        const format = new OutputFormat({ ...settings, newlines: true, trimText, padText });
        // Trimming treats a CDATA section and the references split out of it differently.
        const once = toBytes(
          edited(source, trimText ? changes.filter(({ kind }) => kind !== 'addCDATA') : changes),
          format,
        );
        expect(Buffer.from(toBytes(read(once), format)).toString('latin1')).toBe(Buffer.from(once).toString('latin1'));
      },
    ),
  );
});

test('a preserving read gives the same tree, and its own source back', () => {
  fc.assert(
    fc.property(xmlSource, (source) => {
      const document = read(Buffer.from(source), { preserveFormatting: true });
      expect(document.asXML(new OutputFormat())).toBe(read(source).asXML());
      expect(Buffer.from(toBytes(document)).toString()).toBe(source);
    }),
  );
});

test('the same edits give a preserving and an ordinary tree equal content', () => {
  fc.assert(
    fc.property(xmlSource, edits, (source, changes) => {
      const preserving = edited(source, changes, { preserveFormatting: true });
      const written = preserving.asXML();
      expect(withoutLayout(meaningOf(read(written)))).toEqual(withoutLayout(meaningOf(edited(source, changes))));
      expect(preserving.clone().asXML()).toBe(written);
    }),
  );
});

function cut(input, sizes) {
  const chunks = [];
  for (let at = 0, i = 0; at < input.length; at += sizes[i++ % sizes.length])
    chunks.push(input.slice(at, at + sizes[i % sizes.length]));
  return chunks;
}

const mutations = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(3),
    fc.constantFrom('', '<', '>', '&', '"', ']]>', '%', ':', '\0', '\ud800', '<!', '--', '?>', '&m;', ';', '['),
  ),
  { maxLength: 3 },
);
const mutate = (source, changes) =>
  changes.reduce(
    (text, [at, length, insert]) => text.slice(0, at % text.length) + insert + text.slice((at % text.length) + length),
    source,
  );

async function outcomeOf(reading) {
  try {
    const document = await reading;
    return [meaningOf(document), document.selectNodes('//node() | //@*').map((node) => node.getLocation())];
  } catch (error) {
    if (!(error instanceof DocumentException)) throw error;
    return [error.code, error.reason, error.line, error.column];
  }
}

test('chunking changes neither the tree, nor its locations, nor an error', async () => {
  const inputs = {
    text: (text) => text,
    utf8: (text) => Buffer.from(text),
    utf16: (text) => Buffer.from(text.replace(/^\ufeff?/, '\ufeff'), 'utf16le'),
  };
  const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(
      xmlSource,
      mutations,
      fc.constantFrom(...Object.keys(inputs)),
      sizes,
      async (source, changes, form, chunkSizes) => {
        const input = inputs[form](mutate(source, changes));
        const reader = new SAXReader({ trackLocations: true });
        expect(await outcomeOf(reader.readStream(cut(input, chunkSizes)))).toEqual(
          await outcomeOf(reader.readStream([input])),
        );
      },
    ),
  );
});

const RICH_DTD = `<!DOCTYPE r [<!ENTITY % d "<!ELEMENT e (#PCDATA|e)*>">%d;<!ELEMENT r ((e,e?)|f+)*><!NOTATION n PUBLIC "p">
<!ATTLIST e i ID #IMPLIED c (x|y) "x" n NOTATION (n) #IMPLIED><!ENTITY u SYSTEM "u" NDATA n><!ENTITY m "<e>&#38;lt;</e>"><?p q?><!--c-->]>
<r><e i="a">&m;</e></r>`;

test('a mutated document gives a tree that can be written, or a DocumentException', () => {
  fc.assert(
    fc.property(fc.oneof(xmlSource, fc.constant(RICH_DTD)), mutations, fc.boolean(), (source, changes, validating) => {
      let document;
      try {
        document = read(mutate(source, changes), { validating, errorHandler: { error() {} } });
      } catch (error) {
        return void expect(error).toBeInstanceOf(DocumentException);
      }
      expect(meaningOf(read(document.asXML()))).toEqual(meaningOf(document));
    }),
  );
});
