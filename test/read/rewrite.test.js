import { Readable } from 'node:stream';
import { DefaultElement, DocumentFactory, DocumentHelper, SAXReader, toBytes, xml } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { block } from '../support/block.js';
import { xmlSource } from '../support/documents.js';
import { latin1, meaningOf, read, root, runScript, withoutLayout } from '../support/helpers.js';

const byteByByte = (bytes) => Array.from(bytes, (byte) => Uint8Array.of(byte));
const keep = () => {};
const remove = () => null;

async function bytesOf(source, path, change, settings) {
  const pieces = [];
  for await (const piece of new SAXReader(settings).rewriteElements(source, path, change)) pieces.push(piece);
  return Buffer.concat(pieces);
}

/** The result must not depend on where the input is cut. */
async function rewritten(source, path, change, settings) {
  const whole = await bytesOf(source, path, change, settings);
  expect(await bytesOf(byteByByte(Buffer.from(source)), path, change, settings)).toEqual(whole);
  return typeof source === 'string' ? whole.toString() : whole;
}

describe('where siblings teach nothing more, it gives the bytes that an edit of the whole document would', () => {
  const files = {
    'tabs and CRLF': block`
      <?xml version='1.0'?>
      <l xmlns="urn:l">
      \t<o n='1' >&#65;<i /></o>
      \t<o n='2'>
      \t\t<i></i>
      \t</o>
      \t<o n='3' />
      </l>
      `.replaceAll('\n', '\r\n'),
    'one line': '<l><o n="1"/><o n="2"><i/></o><x/><o n="3"/></l>',
    'groups and comments': block`
      <!--a-->
      <l xmlns:k="urn:k">
        <g>
          <!--b-->
          <o n="1" k:t="k:T"/>
          <o n="2"/>
        </g>

        <g>
          <o n="3"/>
        </g>
      </l>
      `,
    'a first child with no line': '<l><o n="1"/>\n  <o n="2"/>\n  <o n="3"/>\n</l>',
    'mixed content': '<p>a <o n="1"/> b\n  <o n="2"><i/></o>\n  <b> <o n="3"/>\n</b></p>',
    'preserved space': '<l xml:space="preserve">\n  <o n="1"/>\n  <o n="2"/>\n  <o n="3"/>\n</l>',
    'a DTD': block`
      <!DOCTYPE l [<!ENTITY e "t<b/>"><!ENTITY v "1"><!ATTLIST o d CDATA "x"><!ATTLIST l d CDATA "y">]>
      <l>
       <o n="&v;">
        &e;
       </o>
       <o n="2"/>
       <o n="3">
        <b>&v;</b>
       </o>
      </l>
      `,
  };
  const changes = {
    'a new attribute': (o) => void o.addAttribute('m', '<é>'),
    'a new child': (o) => void o.addElement('new').addText('t'),
    'a new sibling': (o) => o.after(o.getParent().addElement('new').detach()),
    'a new name': (o) => o.setName('p'),
    removal: (o) => void o.detach(),
  };
  for (const [file, source] of Object.entries(files)) {
    test.each(Object.keys(changes))(`${file}: %s`, async (name) => {
      for (const chosen of ['1', '2', '3', '123']) {
        const change = (o) => (chosen.includes(o.attributeValue('n')) ? changes[name](o) : undefined);
        const document = read(source, { preserveFormatting: true });
        document.selectElements('//*[@n]').forEach(change);
        expect(await rewritten(source, '//o', change)).toBe(document.asXML());
      }
    });
  }
});

describe('what the change returns', () => {
  const file = (...lines) => `<l>\n${lines.map((line) => `  ${line}\n`).join('')}</l>`;
  const stamp = root('<t><s/></t>').element('s');
  test.each([
    ['null', remove, []],
    ['an empty array', () => [], []],
    ['the element, detached', (o) => o.detach(), []],
    ['the element', (o) => o.addAttribute('n', 2), ["<o n='2'><i/></o>"]],
    ['a count', () => 1, ["<o n='1'><i/></o>"]],
    ['nodes around it', async (o) => [DocumentHelper.createComment('c'), o], ['<!--c-->', "<o n='1'><i/></o>"]],
    ['its child', (o) => o.element('i'), ['<i/>']],
    ['a node of another document', () => stamp, ['<s/>']],
    ['markup in an array', () => [xml`<m/>`, xml`<n/>`], ['<m/>', '<n/>']],
    ['markup', (o) => xml`<n>${o.attributeValue('n')}</n>`, ['<n>1</n>']],
    ['its wrapper', (o) => o.wrap('w'), ['<w>', "  <o n='1'><i/></o>", '</w>']],
  ])('%s', async (_, change, lines) => {
    expect(await rewritten(file("<o n='1'><i/></o>", '<x/>'), '/l/o', change)).toBe(file(...lines, '<x/>'));
    expect(stamp.getParent()).not.toBeNull();
  });

  test('a string is refused', async () => {
    await expect(bytesOf('<l><o/></l>', '/l/o', () => '<p/>')).rejects.toMatchObject({ code: 'ILLEGAL_ARGUMENT' });
  });
});

test('the element stands alone under its ancestors, which can be read but not changed', async () => {
  const source = '<l xmlns:k="urn:k" v="1">\n <g n="2">\n  <x/>\n  <o/>\n  <x/>\n </g>\n</l>';
  const seen = [];
  await bytesOf(source, '//o', (o) => void seen.push(o.valueOf('concat(/l/@v, ../@n, count(../node()), count(k:*))')));
  expect(seen).toEqual(['1210']);
  for (const change of [
    (o) => void o.getParent().addAttribute('a', 1),
    (o) => o.getDocument().getRootElement().setName('m'),
  ])
    await expect(bytesOf(source, '//o', change)).rejects.toThrow(/ancestors/);
});

test('a match inside another comes first, and the outer one sees the result', async () => {
  const change = (o) => (o.attribute('drop') ? null : o.addAttribute('below', o.descendants().length));
  expect(await rewritten('<l><o><o drop=""/><o/></o></l>', '//o', change)).toBe(
    '<l><o below="1"><o below="0"/></o></l>',
  );
});

test('the root can be changed, but not removed', async () => {
  expect(await rewritten('\ufeff<!--c-->\n<r/>\n', '/r', (r) => r.addText('t'))).toBe('\ufeff<!--c-->\n<r>t</r>\n');
  await expect(bytesOf('<r/>', '/r', remove)).rejects.toMatchObject({ code: 'UNWRITABLE' });
});

test('an element that comes from an entity is refused', async () => {
  await expect(bytesOf('<!DOCTYPE l [<!ENTITY e "<o/>">]>\n<l>&e;</l>', '/l/o', keep)).rejects.toThrow(
    /line 2 comes from an entity/,
  );
});

test('the texts around a removed element keep their meaning', async () => {
  const result = await rewritten('<p>]]<o/>>]<o/>]<o/>>\r<o/>\n</p>', '//o', remove);
  expect(root(result).getText()).toBe(']]>]]>\n\n');
});

test.each([
  ['<p>Hello<o>\n</o>world</p>', (o) => o.unwrap(), '<p>Hello\nworld</p>'],
  ['<p><b>a</b><o>\n</o><b>b</b>, c</p>', (o) => o.unwrap(), '<p><b>a</b>\n<b>b</b>, c</p>'],
  ['<p>a<b><o>\n<i/>\n</o></b></p>', (o) => o.unwrap(), '<p>a<b>\n<i/>\n</b></p>'],
  ['<p><b>a</b> <o/><b>b</b>, c</p>', remove, '<p><b>a</b> <b>b</b>, c</p>'],
  ['<p> <b>a</b> <o/><b>b</b>, c</p>', remove, '<p> <b>a</b> <b>b</b>, c</p>'],
  ['<p><b>a</b> <o/> <b>b</b>, c</p>', remove, '<p><b>a</b>  <b>b</b>, c</p>'],
  ['<p>a<o/></p>', () => xml`<b/>\n<i/>`, '<p>a<b/>\n<i/></p>'],
])('whitespace between words stays in %j', async (source, change, expected) => {
  expect(await rewritten(source, '//o', change)).toBe(expected);
});

test('a changed value keeps the spelling of the rest of it', async () => {
  const change = (o) => {
    o.addAttribute('a', o.attributeValue('a').replace('one', 'two'));
    o.setText(o.getText().replace('one', 'two'));
  };
  const file = (word) => `<l><o a="&apos;${word}\n  >">&#160;${word}&#x41;</o></l>`;
  expect(await rewritten(file('one'), '/l/o', change)).toBe(file('two'));
});

test('a late change to an ancestor is refused too, however long its tag', async () => {
  const source = `<l a="${'x'.repeat(999)}"><g><o/><o n=""/></g><g><o/></g></l>`;
  for (const path of ['..', '/l']) {
    const change = (o) => void (o.attribute('n') && o.selectElement(path).addAttribute('b', 1));
    await expect(bytesOf(source, '//o', change)).rejects.toThrow(/ancestors/);
  }
});

test('an element that is kept for later still knows its prefixes and its spelling', async () => {
  const other = read('<all/>', { preserveFormatting: true });
  const change = (o) => void other.getRootElement().add(o.createCopy());
  await bytesOf(`<l xmlns:k="urn:k"><o k:a='&#65;'/></l>`, '/l/o', change);
  expect(other.valueOf('/all/o/@k:a', { namespaces: { k: 'urn:k' } })).toBe('A');
  expect(other.asXML()).toContain(`k:a='&#65;'`);
});

describe('encodings', () => {
  const setText = (o) => o.setText('é€');
  const declared = (encoding, content) => `<?xml version="1.0" encoding="${encoding}"?><l>${content}</l>`;

  test("new text is in the file's, with references for what that lacks", async () => {
    const expected = latin1(declared('ISO-8859-1', '\xe8<o>\xe9&#8364;</o>'));
    expect(await rewritten(latin1(declared('ISO-8859-1', '\xe8<o/>')), '/l/o', setText)).toEqual(expected);
    expect(await bytesOf(declared('ISO-8859-1', '\xe8<o/>'), '/l/o', setText)).toEqual(expected);
    await expect(bytesOf(declared('ISO-8859-1', '€'), '/l/o', keep)).rejects.toMatchObject({ code: 'UNENCODABLE' });
  });

  test('UTF-16 keeps its mark and byte order', async () => {
    const utf16 = (content) => Buffer.from(`\ufeff${declared('UTF-16', content)}`, 'utf16le');
    expect(await rewritten(utf16('😀<o/>'), '/l/o', setText)).toEqual(utf16('😀<o>é€</o>'));
    expect(read(await bytesOf(declared('UTF-16', '<o/>'), '/l/o', setText)).valueOf('/l')).toBe('é€');
  });

  test('both spellings of a character pass through', async () => {
    const file = (attribute) =>
      latin1(declared('Shift_JIS', `\x87\x90<x>\x81\xe0</x>\x81\xe0<o${attribute}>\x87\x90</o>\x87\x90`));
    expect(await rewritten(file(''), '/l/o', (o) => o.addAttribute('n', 1))).toEqual(file(' n="1"'));
  });

  test('and so they do between two edits', async () => {
    const file = (n) => latin1(declared('Shift_JIS', `<o><a>${n}</a>\x87\x90 \x81\xe0 \x87\x90<a>${n}</a></o>`));
    const change = (o) => o.elements('a').forEach((a) => a.setText('2'));
    expect(await rewritten(file(1), '/l/o', change)).toEqual(file(2));
  });

  test.each([
    ['no declaration', '<l><o/>\xe8</l>'],
    ['another one', declared('UTF-8', '<o/>\xe8')],
  ])("an HTTP message's charset is declared in place of %s", async (_, source) => {
    const headers = { 'content-type': 'text/xml; charset=ISO-8859-1' };
    const bytes = await bytesOf(new Response(latin1(source), { headers }), '/l/o', setText);
    expect(read(bytes).valueOf('/l')).toBe('é€è');
  });

  test('with keepErrors, only what is edited is repaired', async () => {
    const file = (value) => latin1(`\n<l>R&D \xff \xc3\xa9\xc3\xa9 <o a="${value}">x & y</o><o>&eacute;</o></l>`);
    const change = (o) => void o.attribute('a')?.setValue('2');
    expect(await rewritten(file(1), '/l/o', change, { lenient: true, keepErrors: true })).toEqual(file(2));
  });

  test('a lenient reader writes its repairs', async () => {
    const source = latin1(`\n${declared('ISO-8859-1', '\xe9 & <o>&eacute;\x0b</o>')}`);
    expect(await rewritten(source, '/l/o', (o) => o.addAttribute('n', 1), { lenient: true })).toEqual(
      latin1(declared('ISO-8859-1', '\xe9 &amp; <o n="1">&#233;</o>')),
    );
  });
});

describe('as a stream', () => {
  function endless() {
    const state = { pulled: 0, isClosed: false };
    state.source = (function* () {
      try {
        yield '<l>';
        for (;;) yield `<o n="${state.pulled++}"/>`;
      } finally {
        state.isClosed = true;
      }
    })();
    return state;
  }

  test('it reads only on demand, and break closes the source', async () => {
    const state = endless();
    let count = 0;
    for await (const piece of new SAXReader().rewriteElements(state.source, '/l/o', keep)) {
      await new Promise((resolve) => setTimeout(resolve, 1));
      if ((count += Math.sign(piece.length)) === 5) break;
    }
    expect(state).toMatchObject({ pulled: 5, isClosed: true });
  });

  test('an abort stops the changes and closes the source', async () => {
    const [controller, seen] = [new AbortController(), []];
    const source = Readable.from(['<l><o/><o/><o/>', '</l>']);
    const change = (o) => (seen.push(o), controller.abort());
    const pieces = new SAXReader().rewriteElements(source, '/l/o', change, controller.signal);
    await expect(pieces.next()).rejects.toMatchObject({ code: 'ABORTED' });
    expect([seen.length, source.destroyed]).toEqual([1, true]);
  });

  test('an abort ends the wait for a change', async () => {
    const controller = new AbortController();
    const change = () => new Promise(() => setTimeout(() => controller.abort()));
    const pieces = new SAXReader().rewriteElements('<l><o/></l>', '/l/o', change, controller.signal);
    await expect(pieces.next()).rejects.toMatchObject({ code: 'ABORTED' });
  });

  test('what came before a fault is handed over first', async () => {
    const pieces = new SAXReader().rewriteElements('<l><o/><o></l>', '/l/o', (o) => o.addText('t'));
    expect(Buffer.from((await pieces.next()).value).toString()).toBe('<l><o>t</o>');
    await expect(pieces.next()).rejects.toMatchObject({ code: 'NOT_WELL_FORMED', column: 11 });
  });

  test("the change's own error arrives unchanged, and closes the source", async () => {
    const [state, error] = [endless(), new Error('mine')];
    await expect(bytesOf(state.source, '/l/o', () => Promise.reject(error))).rejects.toBe(error);
    expect(state.isClosed).toBe(true);
  });

  test('it keeps neither records, nor what lies between them, nor the lines that they leave', () => {
    const growth = runScript(`
      import { SAXReader } from 'dom4ts';
      const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
      const long = 'x'.repeat(5000);
      const rows = [\`<o>\${long}</o>\`, \`<x>\${long}</x><!--\${long}-->\`, \`<o/>\${' '.repeat(5000)}\`];
      const sizes = [];
      function* source() {
        yield Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><l xml:space="preserve">');
        sizes.push(used());
        for (const row of rows) {
          for (let i = 0; i < 600; i++) yield Buffer.from(row);
          sizes.push(used());
        }
        yield Buffer.from('</l>');
      }
      for await (const piece of new SAXReader().rewriteElements(source(), '/l/o', () => null));
      console.log(Math.max(...sizes) - sizes[0]);`);
    expect(growth).toBeLessThan(2e6);
  });
});

test('any document passes through unchanged, and with changes means what the edited tree does', async () => {
  const changes = [
    keep,
    (e) => void e.detach(),
    (e) => void e.addAttribute('new', '"'),
    (e) => void e.addElement('new'),
  ];
  const paths = fc.constantFrom('/*/*', '/*/*/*');
  await fc.assert(
    fc.asyncProperty(xmlSource, paths, fc.constantFrom(...changes), async (source, path, change) => {
      const result = await rewritten(source, path, change).catch(
        (error) => fc.pre(!/from an entity/.test(error.message)) ?? Promise.reject(error),
      );
      if (change === keep) expect(result).toBe(source);
      const document = read(source, { preserveFormatting: true });
      document.selectElements(path).forEach(change);
      expect(withoutLayout(meaningOf(read(result)))).toEqual(withoutLayout(meaningOf(read(toBytes(document)))));
    }),
    { numRuns: Number(process.env.RUNS ?? 50) },
  );
});

test('a custom factory also makes a wrapper, and the markup that is returned', async () => {
  const made = [];
  class Recording extends DocumentFactory {
    createElement(name) {
      made.push(name.getName());
      return new DefaultElement(name);
    }
  }
  const change = (o) => (o.attribute('wrap') ? o.wrap('w') : xml`<n/>`);
  await bytesOf(['<l><o wrap=""/><o/></l>'], '//o', change, { documentFactory: new Recording() });
  expect(made).toEqual(['l', 'o', 'o', 'w', 'n']);
});

test('a repair that parts a CDATA section may be cut anywhere', async () => {
  const source = '<r><![CDATA[]\x01]>]]><a/></r>';
  expect(await rewritten(source, '/r/a', remove, { lenient: true })).toBe('<r><![CDATA[]]]><![CDATA[]>]]></r>');
  expect(await rewritten(source, '/r/a', remove, { lenient: true, keepErrors: true })).toBe(source.replace('<a/>', ''));
});
