import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
import { errorOf, read } from '../../support/helpers.js';
import { withDtd } from './support.js';

const RULES = `
  <!ELEMENT r (a+,(b|m)?)>
  <!ELEMENT a EMPTY>
  <!ELEMENT b ANY>
  <!ELEMENT m (#PCDATA|a)*>
  <!NOTATION n SYSTEM "n">
  <!ENTITY u SYSTEM "u" NDATA n>
  <!ATTLIST a
    id ID       #IMPLIED
    to IDREFS   #IMPLIED
    e  ENTITY   #IMPLIED
    t  NMTOKEN  #IMPLIED
    c  (x|y)    #IMPLIED
    f  CDATA    #FIXED "1">
  <!ATTLIST b must CDATA #REQUIRED>`;
const problemsOf = (xml, settings) => {
  const reasons = [];
  read(xml, { validating: true, errorHandler: { error: (error) => reasons.push(error.reason) }, ...settings });
  return reasons;
};

test('a valid document passes', () => {
  expect(problemsOf(withDtd(RULES, '<r> <a to="i i" e="u" t="1" c="x"/><!--c--><a id="i"/><m>t<a/></m></r>'))).toEqual(
    [],
  );
  expect(problemsOf(withDtd('<!ELEMENT r ((a,a)|(a,r))*><!ELEMENT a EMPTY>', '<r><a/><r/><a/><a/></r>'))).toEqual([]);
});

test.each([
  ['<a/>', /root element/],
  ['<r/>', /end yet: expected a/],
  ['<r><a/><m/><m/></r>', /"m" here: expected the end tag/],
  ['<r>t<a/></r>', /hold text/],
  ['<r>&#32;<a/></r>', /character reference/],
  ['<r><a><!--c--></a></r>', /comment/],
  ['<r><a/><m><m/></m></r>', /cannot hold "m"/],
  ['<r><a/><b must=""><z/></b></r>', /"z" is not declared/],
  ['<r><a z="1"/></r>', /"z" of "a" is not declared/],
  ['<r><a/><b/></r>', /required attribute "must"/],
  ['<r><a id="i"/><a id="i"/></r>', /repeats the ID/],
  ['<r><a id="1"/></r>', /not a name/],
  ['<r><a to="none"/></r>', /No element has the ID "none"/],
  ['<r><a e="n"/></r>', /unparsed/],
  ['<r><a t="a b"/></r>', /name token/],
  ['<r><a c="z"/></r>', /one of x, y/],
  ['<r><a f="2"/></r>', /fixed value "1"/],
])('%s breaks one rule', (body, reason) =>
  expect(problemsOf(withDtd(RULES, body))).toEqual([expect.stringMatching(reason)]),
);

test.each([
  ['<!ELEMENT r ANY>', /declared twice/],
  ['<!ELEMENT x (#PCDATA|a|a)*>', /twice/],
  ['<!ATTLIST x a ID #IMPLIED b ID #IMPLIED>', /second/],
  ['<!ATTLIST x a ID "d">', /#IMPLIED or #REQUIRED/],
  ['<!ATTLIST x a (p|q) "z">', /default "z"/],
  ['<!ATTLIST x a NOTATION (n) #IMPLIED>', /notation "n"/],
  ['<!ENTITY u SYSTEM "u" NDATA n>', /notation "n"/],
  ['%none;', /"none" is not declared/],
])('%s breaks one rule', (subset, reason) =>
  expect(problemsOf(withDtd(`<!ELEMENT r ANY>${subset}`, '<r/>'))).toEqual([expect.stringMatching(reason)]),
);

test('a standalone document may not rely on outer declarations', () => {
  const entityResolver = () => '<!ELEMENT r (r?)><!ATTLIST r a CDATA "1">';
  expect(
    problemsOf('<?xml version="1.0" standalone="yes"?><!DOCTYPE r SYSTEM "d"><r> </r>', { entityResolver }),
  ).toEqual([expect.stringMatching(/"a" depends/), expect.stringMatching(/whitespace/)]);
});

test('with no handler, the first error is thrown with its place', () => {
  const reader = new SAXReader().setValidating(true);
  expect(reader.isValidating()).toBe(true);
  expect(errorOf(() => reader.read(withDtd(RULES, '<r>\n  <a c="z"/></r>')))).toMatchObject({
    code: 'NOT_VALID',
    line: RULES.split('\n').length + 1,
    column: 6,
  });
  expect(errorOf(() => reader.read('<r/>')).reason).toContain('no DOCTYPE');
});

test('a repeated declaration is a warning', () => {
  const codes = [];
  read(withDtd('<!ENTITY e "1"><!ENTITY e "2">', '<r/>'), {
    errorHandler: { warning: (problem) => codes.push(problem.code) },
  });
  expect(codes).toEqual(['DTD_WARNING']);
});
