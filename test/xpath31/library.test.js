import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DOCUMENT, ask, examples } from './support.js';

describe('regular expressions', () => {
  examples(String.raw`
    replace("😀é_٣ ", "\w", "w") || replace("٣a", "\d", "d")           → ww_w da
    replace("1:a-", "\i", "i"), replace("1:a-!", "\C", "")             → 1ii-|1:a-
    replace("tea", "[a-z-[aeiou-[e]]]", "_")                            → __a
    replace("aжα", "\p{IsCyrillic}|[^\P{IsGreek}]", "_")                → a__
    matches("m", "\p{Lu}", "i"), matches("M1", "[a-z]\p{Nd}", "i")      → false|true
    matches("ab", "a b", "x"), matches(" ", "[ ]", "x")                 → true|true
    replace("a.b", ".", "$", "q")                                       → a$b
    let $s := codepoints-to-string((97, 10)) return (matches($s, "a$"), matches($s, "a$", "m"), matches($s, "a.", "s"))
      → false|true|true
    replace("noon", "(.)(.)\2\1", "$2$10\$$0$7")                        → on0$noon
    tokenize("a1b22c", "(\d)+"), count(tokenize("", "a")), tokenize(" x  y ") → a|b|c|0|x|y
    analyze-string("a=1;", "((\w)=)(\d)")//*/(local-name() || @nr || ":" || .)
      → match:a=1|group1:a=|group2:a|group3:1|non-match:;
    analyze-string("a1", "\d")/fn:match                                 → 1
    matches("a", "a{999999999}")                                        → false
    matches("a", "(?=a)")                                               → FORX0002
    replace("a/b", "\/", "-")                                           → a-b
    matches("a", "\b")                                                  → FORX0002
    matches("a", "(a\1)")                                               → FORX0002
    matches("a", "\p{IsNowhere}")                                       → FORX0002
    matches("a", "a", "g")                                              → FORX0001
    tokenize("a", "b*")                                                 → FORX0003
    replace("a", "a", "$x")                                             → FORX0004`);

  test('any pattern matches, or is refused as one', () => {
    const piece = fc.constantFrom(...'ab-^$.|()[]{}?*+,12\\😀', '\\w', '\\S', '\\p{L}', '(?:', '-[', '\\1', '{1,2}');
    fc.assert(
      fc.property(fc.string({ unit: piece, maxLength: 8 }), fc.constantFrom('', 'i', 'mx'), (pattern, flags) => {
        let answer;
        try {
          answer = ask('matches("ab-1", $pattern, $flags)', { pattern, flags });
        } catch (error) {
          answer = error.message;
        }
        expect(answer).toMatch(/^(true|false|FORX0002)/);
      }),
    );
  });
});

describe('strings', () => {
  examples(String.raw`
    string-length(normalize-space(codepoints-to-string((160, 32, 32, 97)))) → 3
    string-to-codepoints(normalize-unicode("é", "nfd") || "😀")         → 101|769|128512
    contains-token("a b", " b "), contains-token("ab", "b")             → true|false
    codepoints-to-string(0)                                             → FOCH0001
    encode-for-uri("a b/é!"), iri-to-uri("a b/é"), escape-html-uri("a b/é")
      → a%20b%2F%C3%A9%21|a%20b/%C3%A9|a b/%C3%A9`);
});

describe('order and equality', () => {
  examples(String.raw`
    sort(/r/*), sort(/r/*, $english)                                    → Pear|apple|Éclair|apple|Éclair|Pear
    sort(/r/*, (), function($a) { -string-length($a) })                 → Éclair|apple|Pear
    sort((2, xs:double("NaN"), 1.5)), sort((1, 2, 3), (), function($n) { ($n mod 2, -$n) }) → NaN|1.5|2|2|3|1
    sort((xs:time("09:00:00Z"), xs:time("10:00:00+02:00")))             → 10:00:00+02:00|09:00:00Z
    array:sort([(2, 1), (), 1]) ! (?1, "-", ?2, ?3)                     → -|1|2|1
    sort(("a10", "a9"), $english || ";numeric=yes")                     → a9|a10
    distinct-values((1, 1e0, "1", xs:untypedAtomic("1"), xs:duration("P1Y"), xs:duration("P12M"))) → 1|1|P1Y
    distinct-values(("e", "É", "f"), $loose), index-of(("a", 1, "A"), "a", $html) → e|f|1|3
    contains("Résumé", "SUME", $loose), substring-after("Résumé!", "sume", $loose), ends-with("AB", "b", $html)
      → true|!|true
    max(("a", "B"), $english), min([3, 2]), compare("a", "B")           → B|2|1
    deep-equal(parse-xml("<a x='1' y='2'>b<![CDATA[c]]><!--d--></a>"), parse-xml("<a y='2' x='1'>bc</a>")) → true
    deep-equal(map { 1: [2], "a": () }, map { "a": (), 1e0: [2.0] }), deep-equal(//a[1], //a[2]) → true|false
    sort((1, "a"))                                                      → XPTY0004
    compare("a", "b", "de")                                             → FOCH0002
    compare("a", "b", $english || ";fallback=no;reorder=Grek")          → FOCH0002`);
});

describe('numbers', () => {
  examples(String.raw`
    format-number(1234567.895, "#,##0.00"), format-number(0.07, "0%")   → 1,234,567.90|7%
    format-number(-5, "0;(0)"), format-number(0.5, "#.##"), format-number((), "0") → (5)|.5|NaN
    format-number(12345, "0.0e00"), format-number(1234567, "#,##,##0")  → 1.2e04|12,34,567
    format-number(1, "0#")                                              → FODF1310
    ("000", "w", "Ww;o", "I", "a", "1;o", "١") ! format-integer(22, .)  → 022|twenty-two|Twenty-Second|XXII|v|22nd|٢٢
    format-integer(-1234567, "# ##0")                                   → -1 234 567
    round(1.005, 2), round(-2.5), round-half-to-even(250, -2)           → 1.01|-2|200
    sum((xs:dayTimeDuration("PT1H"), xs:dayTimeDuration("PT30M"))), avg((1, 2)), sum((), "none") → PT1H30M|1.5|none
    xs:hexBinary(xs:base64Binary("AP8=")), xs:base64Binary(xs:hexBinary("00ff")) → 00FF|AP8=`);
});

describe('dates', () => {
  examples(String.raw`
    format-date(xs:date("2021-01-03"), "[FNn,*-3] [D1o] [MNn] [Y01], [[week [W]]]") → Sun 3rd January 21, [week 53]
    format-date(xs:date("2021-03-03"), "[D]. [MNn] [Y]", "de", (), ())  → 3. März 2021
    format-time(xs:time("00:05:09.256-05:30"), "[h]:[m]:[s].[f01] [PN] [Z] [z0]") → 12:05:09.25 AM -05:30 GMT-5:30
    format-dateTime(xs:dateTime("2024-07-01T12:00:00Z"), "[H]:[m] [ZN]", "en", (), "America/New_York") → 8:00 EDT
    format-date(current-date(), "[H]")                                  → FOFD1350
    adjust-date-to-timezone(xs:date("2024-03-01+02:00"), xs:dayTimeDuration("-PT5H")) → 2024-02-29-05:00
    xs:time("10:00:00+01:00") ! (adjust-time-to-timezone(.), adjust-time-to-timezone(., ())) → 09:00:00Z|10:00:00
    parse-ietf-date("Tue, 9 Sep 03 19:05 -0430"), parse-ietf-date("Sep 9 19:05:01 EST 2003")
      → 1903-09-09T19:05:00-04:30|2003-09-09T19:05:01-05:00
    parse-ietf-date("31 Sep 2003 19:05")                                → FORG0010
    ("2023-02-29", "2024-02-29", ["2023-04-31"](1)) ! (. castable as xs:date) → false|true|false
    xs:dateTime("2024-12-31T24:00:00.000+00:00"), xs:date("0050-01-01") lt xs:date("1940-01-01")
      → 2025-01-01T00:00:00Z|true
    xs:yearMonthDuration("P1M") + xs:date("2023-01-31"), xs:time("23:00:00.5") + xs:dayTimeDuration("PT1H0.75S")
      → 2023-02-28|00:00:01.25
    xs:date("2024-01-01") + xs:date("2024-01-01")                       → XPTY0004`);

  test('sums and differences agree with JavaScript', () => {
    const instants = fc.date({ min: new Date('0001-01-01Z'), max: new Date('9000-01-01Z'), noInvalidDate: true });
    fc.assert(
      fc.property(instants, fc.nat(2e9), (start, seconds) => {
        const end = new Date(start.getTime() + seconds * 1000);
        const given = { a: start.toISOString(), b: end.toISOString(), d: `PT${seconds}S` };
        const xpath = `let $a := xs:dateTime($a), $b := xs:dateTime($b), $d := xs:dayTimeDuration($d)
          return ($a + $d, $b - $d, $b - $a eq $d)`;
        expect(DOCUMENT.selectObject(xpath, { variables: given })).toEqual([end, start, true]);
      }),
    );
  });
});

describe('nodes', () => {
  examples(String.raw`
    id("q p"), idref("q")/name()                                        → Pear|apple|see
    //k:a/(node-name(), path(), sort(in-scope-prefixes(.)), namespace-uri-for-prefix("k", .))
      → k:a|/Q{}r[1]/Q{urn:k}a[1]|k|xml|urn:k
    namespace-uri-from-QName(resolve-QName("k:x", /r)), namespace-uri-from-QName(xs:QName("k:y")) → urn:k|urn:k
    outermost(//*)/name(), count(innermost(//*)), count(distinct-values((//a, //a) ! generate-id())) → r|3|2
    document-uri(/), //a[2]/resolve-uri("../b c?d", base-uri())
      → https://example.org/docs/a.xml|https://example.org/docs/b c?d
    ("", "#f", "//h/.", "../../../x") ! resolve-uri(., "s://a/b/c?q")   → s://a/b/c?q|s://a/b/c?q#f|s://h/|s://a/x
    doc-available("a.xml"), count(environment-variable("PATH"))         → false|0`);
});

describe('XML and JSON', () => {
  examples(String.raw`
    serialize((//k:a, "<", 1))                                          → <k:a xmlns:k="urn:k">Éclair</k:a>&lt; 1
    serialize(parse-xml("<p><br/></p>"), map { "method": "html" }), serialize(/, map { "method": "text" })
      → <p><br></p>|PearappleÉclair
    serialize(map { "a": [1, (), "b/"] }, map { "method": "json" })     → {"a":[1,null,"b\/"]}
    serialize((1, map { "a": true() }), map { "method": "adaptive", "item-separator": ";" }) → 1;map{"a":true()}
    serialize(//@id)                                                    → SENR0001
    serialize(/, map { "doctype-system": "a.dtd" })                     → SEPM0016
    parse-xml-fragment("a<b/>c") ! (count(node()), serialize(.))        → 3|a<b/>c
    parse-xml("<a>")                                                    → FODC0006
    parse-json('{"nodeType": 1, "k": [2], "k": 3}') ! (?nodeType, ?k?1) → 1|2
    parse-json('{"k": 1, "k": 2}', map { "duplicates": "reject" })      → FOJS0003
    parse-json("[1,]")                                                  → FOJS0001
    json-to-xml('{"a": [1.0, "\u0000"]}', map { "escape": true() })//*[not(*)]/(name(), string(@escaped), string())
      → number||1.0|string|true|\u0000
    xml-to-json(/r)                                                     → FOJS0006`);

  test('JSON survives the way through XML, and through maps', () => {
    fc.assert(
      fc.property(fc.json({ maxDepth: 3 }), (json) => {
        for (const xpath of [
          'xml-to-json(json-to-xml($json))',
          'serialize(parse-json($json), map { "method": "json" })',
        ]) {
          expect(JSON.parse(ask(xpath, { json }))).toEqual(JSON.parse(json));
        }
      }),
    );
  });
});

describe('functions, maps and arrays', () => {
  examples(String.raw`
    for-each(//a, upper-case#1), filter(1 to 4, function($n) { $n mod 2 = 0 }) → PEAR|APPLE|2|4
    for-each-pair((1, 2, 3), ("a", "b"), concat#2), apply(concat#3, ["x", "y", "z"]) → 1a|2b|xyz
    fold-right(1 to 3, "", concat#2), array:fold-right([1, 2], "", concat#2), array:fold-left([1, 2], "", concat#2)
      → 123|12|12
    map:find([map { "k": 1, "in": map { "k": (2, 3) } }], "k") ! (array:size(.), ?*) → 2|1|2|3
    array:subarray([1, 2], 2)?*, array:size(array:subarray([1], 2))     → 2|0
    apply(abs#1, [1, 2])                                                → FOAP0001`);
});
