import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAXReader } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { latin1, scratchFolder } from '../../support/helpers.js';
import {
  allAbout,
  isOnTape,
  mutatedSource,
  ordinarySource,
  outcome,
  tapeSettings,
  viaSaxes,
  viaTape,
} from './support.js';

function expectSameAsSaxes(source, settings) {
  const [ours, reference] = [viaTape, viaSaxes].map((read) => outcome(() => allAbout(read(source, settings))));
  expect(ours).toEqual(reference);
}

test('an ordinary document goes onto the tape, and is what saxes reads', () => {
  fc.assert(
    fc.property(ordinarySource, fc.boolean(), tapeSettings, (text, asBytes, settings) => {
      const source = asBytes ? Buffer.from(text) : text;
      expect(isOnTape(viaTape(source, settings))).toBe(true);
      expectSameAsSaxes(source, settings);
    }),
  );
});

test('the scanner accepts nothing that saxes refuses', () => {
  const count = { accepted: 0, refused: 0 };
  const { numRuns = 100 } = fc.readConfigureGlobal();
  fc.assert(
    fc.property(mutatedSource, tapeSettings, (bytes, settings) => {
      count[outcome(() => viaTape(bytes)).code ? 'refused' : 'accepted']++;
      expectSameAsSaxes(bytes, settings);
    }),
    { numRuns: numRuns * 5 },
  );
  expect(Math.min(count.accepted, count.refused)).toBeGreaterThan(numRuns / 5);
});

test.for([
  ['Latin-1', latin1('<?xml version="1.0" encoding="ISO-8859-1"?><r k="\xe9">\xff</r>')],
  ['UTF-16', Buffer.from('\ufeff<r k="é">😀</r>', 'utf16le')],
  ['UTF-16 with no mark', Buffer.from('<?xml version="1.0" encoding="UTF-16"?><r/>', 'utf16le')],
  ['an encoding that is given', latin1('<r>\xe9</r>'), { encoding: 'windows-1252' }],
  ['text that declares an encoding', '<?xml version="1.0" encoding="Shift_JIS"?><!DOCTYPE é><é/>'],
  ['more entries than the first arrays hold', `<r>${'<a k="1" l="2">t</a>'.repeat(9000)}</r>`],
  ['many names', `<r>${Array.from({ length: 3000 }, (_, i) => `<n${i} a${i}=""/>`).join('')}</r>`],
  [
    'an internal subset that is not to be kept',
    '<!DOCTYPE r [<!ENTITY e "x">]><r/>',
    { includeInternalDTDDeclarations: false },
  ],
  ['a lenient read that has nothing to repair', '<!DOCTYPE r [<!-- & -->]><r>\x85&amp;</r>', { lenient: true }],
  ['a lenient read with a long subset', `<!DOCTYPE r [${'<!---->'.repeat(99)}]><r><a/></r>`, { lenient: true }],
  ['a resolver that is not needed', '<!DOCTYPE r [<!ELEMENT r ANY>]><r/>', { entityResolver: () => null }],
])('the tape takes %s', ([, source, settings]) => {
  expect(isOnTape(viaTape(source, settings))).toBe(true);
  for (const preserveFormatting of [false, true]) expectSameAsSaxes(source, { ...settings, preserveFormatting });
});

const colliding = (n) => (n === 0 ? ['n'] : colliding(n - 1).flatMap((name) => [`${name}Aa`, `${name}BB`]));

test.for([
  ['XML 1.1', '<?xml version="1.1"?><r>\x85</r>'],
  ['an entity of the DTD', '<!DOCTYPE r [<!ENTITY e "<a/>">]><r>&e;</r>'],
  ['names that are made to collide', `<r><${colliding(6).join('/><')}/></r>`],
  ['a subset that has to be repaired', '<!DOCTYPE r [<!oops>]><r/>', { lenient: true }],
])('saxes takes %s', ([, source, settings]) => expect(isOnTape(viaTape(source, settings))).toBe(false));

test.for([
  ['depth', '<a><b><c/></b></a>', { depth: 2 }],
  [
    'entityExpansion',
    `<!DOCTYPE r [<!ATTLIST a k CDATA "${'v'.repeat(500)}">]><r>${'<a/>'.repeat(500)}</r>`,
    { entityExpansion: 1000, entityExpansionRatio: 10 },
  ],
])('the limit %s holds', ([name, source, limits]) => {
  expect(outcome(() => viaTape(source, { limits })).message).toContain(`limits.${name}`);
  expectSameAsSaxes(source, { limits });
});

test('half of a surrogate pair is refused, not replaced', () => {
  expect(outcome(() => viaTape('<r>\ud800</r>')).code).toBe('NOT_WELL_FORMED');
});

test("the caller's functions are called once, as saxes would", () => {
  const calls = [];
  const source = '<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY e "1"><!ENTITY e "2">]><r></a>';
  const hear = (what) => () => void calls.push(what);
  const errorHandler = { warning: hear('warning'), fatalError: hear('fatal') };
  outcome(() => viaTape(source, { entityResolver: hear('resolve'), errorHandler }));
  expect(calls).toEqual(['warning', 'resolve', 'fatal']);
});

test('the caller may reuse its buffer', () => {
  const bytes = Buffer.from('<r k="1"><a>text</a></r>');
  const [plain, lossless] = [viaTape(bytes), viaTape(bytes, { preserveFormatting: true })];
  bytes.fill(0x20);
  expect([plain.valueOf('concat(/r/@k, /r/a)'), lossless.asXML()]).toEqual(['1text', '<r k="1"><a>text</a></r>']);
});

describe.for(['readFile', 'readFileSync'])('%s', (method) => {
  const read = async (content) => {
    const file = join(scratchFolder(), 'a.xml');
    writeFileSync(file, content);
    return new SAXReader()[method](file);
  };

  test('reads onto the tape', async () => {
    const document = await read('<r><a/></r>');
    expect([isOnTape(document), document.getName()]).toEqual([true, expect.stringMatching(/^file:.*a\.xml$/)]);
  });

  test('leaves faults to saxes', () => expect(read('<r>\n<a></r>')).rejects.toMatchObject({ line: 2, column: 4 }));
});

test('declarations do not count against the names that a tape can number', () => {
  const declarations = Array.from({ length: 70_000 }, (_, i) => ` xmlns:p${i}="urn:p"`).join('');
  const document = new SAXReader().read(`<r${declarations}><p69999:a/></r>`);
  expect(isOnTape(document)).toBe(true);
  expect(document.getRootElement().element('a').getNamespaceURI()).toBe('urn:p');
});
