import { expect, test } from 'vitest';
import { read } from '../../support/helpers.js';

const byName = (a, b) => a.getName().localeCompare(b.getName());
const inList = (...lines) => `<l>\n${lines.map((line) => (line && `  ${line}`) + '\n').join('')}</l>`;

test.each([
  ['above', inList('<!--1-->', '<!--2-->', '<b/>', '<a/>'), inList('<a/>', '<!--1-->', '<!--2-->', '<b/>')],
  ['beside', inList('<c/> <!--c-->', '<b/>', '<a/><!--a-->'), inList('<a/><!--a-->', '<b/>', '<c/> <!--c-->')],
  ['before, on its line', inList('<b/>', '<!--a--> <a/>'), inList('<!--a--> <a/>', '<b/>')],
  [
    'set apart',
    inList('<!--all-->', '', '<b/>', '<a/>', '<!--end-->'),
    inList('<!--all-->', '', '<a/>', '<b/>', '<!--end-->'),
  ],
  ["beside the parent's tag", '<l> <!--l-->\n<b/>\n<a/>\n</l>', '<l> <!--l-->\n<a/>\n<b/>\n</l>'],
  ['in a file on one line', '<l><!--b--><b/><!--a--><a/></l>', '<l><!--a--><a/><!--b--><b/></l>'],
  ['among text', '<l><!--x-->1<b/>2<?p?><a/>3</l>', '<l><!--x-->1<a/>2<?p?><b/>3</l>'],
  ['alone', '<l><!--x--></l>', '<l><!--x--></l>'],
])('sorting with a comment %s', (_, before, after) => {
  for (const preserveFormatting of [false, true]) {
    const document = read(before, { preserveFormatting });
    document.getRootElement().content().sort(byName, { withComments: true });
    expect((preserveFormatting ? document : document.getRootElement()).asXML()).toBe(after);
  }
});
