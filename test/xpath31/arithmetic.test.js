import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DOCUMENT, ask, examples } from './support.js';

// What has been in an array has no type that is known in advance, so fontoxpath holds it.
describe.each([
  ['closures', '($1)'],
  ['fontoxpath', 'array:flatten([($1)])'],
])('in %s', (_evaluator, wrapping) => {
  const written = (xpath) => xpath.replace(/«(.*?)»/g, wrapping);

  describe('decimals', () => {
    examples(
      written(`
      «0.1» + 0.2, 336300.95 + «49243.65», «0.3» - «0.1», -«0.1» - 0.2    → 0.3|385544.6|0.2|-0.3
      «1.1» * 3, «1.005» * 100, «0.07» * «0.07»                           → 3.3|100.5|0.0049
      «0.3» div 0.1, «0.3» idiv 0.1, «5.5» mod 0.2, «-5.5» mod 0.2        → 3|3|0.1|-0.1
      sum(«0.1, 0.2»), sum((«0.1», 1, 0.2)), avg(«0.1, 0.2, 0.3»)         → 0.3|1.3|0.2
      sum(«100000000000000.0, 0.001, -100000000000000.0»)                 → 0.001
      round(«1.005», 2), round-half-to-even(«2.665», 2), round(«-2.5»)    → 1.01|2.66|-2
      1e0 div round(«-0.2»), 1e0 div ceiling(«-0.2»), 1e0 div round(«-0.2e0») → INF|INF|-INF
      «0.0000001» * 0.0000001, xs:token(«0.0000001»)                      → 0.00000000000001|0.0000001
      «0.1e0» + 0.2, sum(«0.1e0, 0.2e0»), «1e0» div 0
        → 0.30000000000000004|0.30000000000000004|INF
      («1» + 1, «1» div 1, «1.5» idiv 1, sum(«1, 2»)) ! (. instance of xs:integer) → true|false|true|true
      («1» + xs:float(1)) instance of xs:float                            → true
      xs:integer(string(«"370400440532013000131489"»)) mod 97             → 1
      xs:decimal(string(«"370400440532013000131489.5"»)) mod 97           → 1.5
      «5» div 0                                                           → FOAR0001
      «5.5» mod 0.0                                                       → FOAR0001
      «5e0» idiv 0                                                        → FOAR0001
      xs:long(«5») div 0                                                  → FOAR0001
      xs:int(«5») mod 0                                                   → FOAR0001
      «"1"» + 1                                                           → XPTY0004
      sum(«"1"»)                                                          → FORG0006
      max(«xs:untypedAtomic("10"), 9, 2.5») ! (., . instance of xs:double) → 10|true
      sum(«1, 0.5, xs:untypedAtomic("2")»), min(«xs:untypedAtomic("10"), xs:untypedAtomic("9")») → 3.5|9
      max(«xs:untypedAtomic("1e"), xs:untypedAtomic("2")»)                → FORG0001
      max(«1, "2"»)                                                       → FORG0006
      xs:double(«"1e"»)                                                   → FORG0001
      xs:float(«"."»)                                                     → FORG0001`),
    );

    test('up to 15 digits, they agree with the arithmetic of integers', () => {
      const decimal = fc.tuple(fc.bigInt(-9_999_999n, 9_999_999n), fc.nat(4));
      const text = ([digits, scale]) => {
        const padded = String(digits < 0n ? -digits : digits).padStart(scale + 1, '0');
        const plain = `${padded.slice(0, padded.length - scale)}.${padded.slice(padded.length - scale)}`;
        return (digits < 0n ? '-' : '') + plain.replace(/\.?0*$/, '');
      };
      const xpath = written(`let $a := «xs:decimal($x)», $b := xs:decimal($y)
        return ($a + $b, $a - $b, $a * $b, $a * $b div $b, $a idiv $b, $a mod $b)`);
      fc.assert(
        fc.property(decimal, decimal, (x, y) => {
          fc.pre(y[0] !== 0n);
          const [a, b] = [x, y].map(([digits, scale]) => digits * 10n ** BigInt(4 - scale));
          const expected = [[a + b, 4], [a - b, 4], [a * b, 8], x, [a / b, 0], [a % b, 4]];
          expect(ask(xpath, { x: text(x), y: text(y) })).toBe(expected.map(text).join('|'));
        }),
      );
    });
  });

  describe('durations and dates', () => {
    const named = (xpath) =>
      xpath
        .replace(/\bDT\(/g, 'xs:dayTimeDuration(')
        .replace(/\bYM\(/g, 'xs:yearMonthDuration(')
        .replaceAll('EPOCH', 'xs:dateTime("1970-01-01T00:00:00Z")');
    examples(
      written(
        named(`
      max(«DT("PT1H"), DT("PT30M")»), min(«YM("P1Y"), YM("P2M")»)         → PT1H|P2M
      sum(«DT("PT0.1S"), DT("PT0.2S")»), avg(«YM("P1M"), YM("P2M")»)      → PT0.3S|P2M
      «EPOCH» + 1710064800123 * «DT("PT0.001S")»                          → 2024-03-10T10:00:00.123Z
      «EPOCH» - «DT("PT0.001S")» * 1710064800123e0                        → 1915-10-24T13:59:59.877Z
      «xs:dateTime("2224-03-10T10:00:00.123Z") - EPOCH» div DT("PT0.001S") → 8021412000123
      «DT("PT0.0000001S")», «xs:time("10:00:00.0000001")»                 → PT0.0000001S|10:00:00.0000001
      «xs:time("10:00:01.118")» ! (., seconds-from-time(.))               → 10:00:01.118|1.118
      «DT("-P1DT1H1M1.1S")» ! (days-from-duration(.), seconds-from-duration(.)) → -1|-1.1
      «xs:date("0050-01-01")» lt «xs:date("1940-01-01")»                  → true
      «xs:gYear("0024")» = «xs:gYear("1924")»                             → false
      dateTime(«xs:date("2024-02-29")», xs:time("24:00:00Z"))             → 2024-02-29T00:00:00Z
      max(«xs:duration("P1D"), xs:duration("P1M")»)                       → FORG0006
      max((«DT("P1D")», YM("P1M")))                                       → FORG0006
      «DT("P1D")» + YM("P1M")                                             → XPTY0004
      «YM("P1Y")» div YM("P0M")                                           → FOAR0001
      «DT("P1D")» div 0                                                   → FODT0002
      xs:duration(«"PT"»)                                                 → FORG0001
      xs:gMonthDay(«"--02-30"»)                                           → FORG0001
      xs:dateTimeStamp(«"2023-02-29T00:00:00Z"»)                          → FORG0001
      «xs:date("2024-03-01")» = «xs:untypedAtomic("2024-02-30")»          → FORG0001
      timezone-from-date(«xs:untypedAtomic("2024-02-30")»)                → FORG0001
      dateTime(«xs:untypedAtomic("2024-04-31")», xs:time("10:00:00"))     → FORG0001`),
      ),
    );
  });

  describe('names, binaries and comments', () => {
    examples(
      written(`
      node-name(parse-xml(«"<Größe/>"»)/*) eq QName("", «"Größe"»)        → true
      QName("urn:k", «"é:ö"») ! (., prefix-from-QName(.)), xs:QName(«"k:ö"») → é:ö|é|k:ö
      xs:NCName(«" 名前 "»), xs:NMTOKEN(«"1ö"»), xs:ID(«"ö"»), xs:Name(«"é:ö"») → 名前|1ö|ö|é:ö
      local-name-from-QName(QName("", "a")) = «xs:untypedAtomic("1 ö")»   → false
      «"Größe", "1ö", "é:ö", "a×b"» ! (. castable as xs:NCName)           → true|false|false|false
      «"QQ==", "QR==", "Q UI=", "QUJ=", "QUJ", "=QUJ", ""» ! (. castable as xs:base64Binary)
        → true|false|true|false|false|false|true
      «xs:base64Binary("/w==")» gt «xs:base64Binary("qg==")», xs:base64Binary(«xs:hexBinary("ff")») → true|/w==
      data(«parse-xml("<a><!--1--><?p 2?>3</a>")/a/node()») ! (. instance of xs:string) → true|true|false
      data(«/r/namespace::k») instance of xs:string                       → true
      «parse-xml("<a><!--1--></a>")//comment()» + 1                       → XPTY0004`),
    );
  });
});

test('a binary value of several megabytes', () => {
  const xpath = `let $binary := xs:base64Binary($text) return ($text castable as xs:base64Binary,
    string-length(string(xs:hexBinary($binary))), $binary eq xs:base64Binary($text), $binary instance of xs:base64Binary)`;
  expect(ask(xpath, { text: 'QUJD\n'.repeat(500_000) })).toBe('true|3000000|true|true');
});

test('XPath 1.0 still computes in doubles', () => {
  expect(DOCUMENT.valueOf('0.1 + 0.2')).toBe('0.30000000000000004');
});

describe('what is too much for JavaScript', () => {
  examples('let $f := function($f) { $f($f) + 1 } return $f($f) → XPDY0130');
});
