// In inline content that the source has on lines, new children get lines too. But whether there is whitespace between
// two words is the tree's to say:
//
//   <hi>H</hi>⏎        with `<hi>2</hi>` after the first    <hi>H</hi><hi>2</hi>⏎
//   <b>a</b>·<x/><b>   without `<x/>`                       <b>a</b>·<b>
import { stringValue } from '../../model/navigation.js';
import { isSpace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import type { Content } from '../changes/content.js';
import { textOf, type Written } from '../record/written.js';
import type { Printer } from '../style/printer.js';
import { exactGap } from './exact-gaps.js';

/** `gaps`, less any that would join two words or, with `keepsTouching`, put them apart. */
export function keepingWords(gaps: Written[], content: Content, keepsTouching: boolean, printer: Printer): Written[] {
  /** The gap after the last word; -1 if the text so far ends in whitespace. */
  let first = -1;
  content.items.forEach(({ node }, last) => {
    const text = node._kind === Kind.Element ? stringValue(node) : '';
    if (text === '') return;
    if (first >= 0 && !isSpace(text.charCodeAt(0))) {
      const own = content.gaps.slice(first, last + 1).map((pieces) => exactGap(pieces, printer));
      const [touch, wouldTouch] = [textOf(own) === '', textOf(gaps.slice(first, last + 1)) === ''];
      if (touch ? keepsTouching : wouldTouch) own.forEach((gap, i) => (gaps[first + i] = gap));
    }
    first = isSpace(text.charCodeAt(text.length - 1)) ? -1 : last + 1;
  });
  return gaps;
}
