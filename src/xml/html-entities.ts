// HTML's named characters, such as &eacute;, and the DTDs that stand for them.
import { LazyModule } from '../lazy-module.js';

export const htmlEntities = new LazyModule<{ characterEntities: Record<string, string> }>();

// The list in the HTML standard, under "Parsing XML documents", with the two later Mobile profiles that browsers know.
const PUBLIC_IDS = [
  '-//W3C//DTD XHTML 1.0 Transitional//EN',
  '-//W3C//DTD XHTML 1.0 Strict//EN',
  '-//W3C//DTD XHTML 1.0 Frameset//EN',
  '-//W3C//DTD XHTML 1.1//EN',
  '-//W3C//DTD XHTML Basic 1.0//EN',
  '-//W3C//DTD XHTML 1.1 plus MathML 2.0//EN',
  '-//W3C//DTD XHTML 1.1 plus MathML 2.0 plus SVG 1.1//EN',
  '-//W3C//DTD MathML 2.0//EN',
  '-//WAPFORUM//DTD XHTML Mobile 1.0//EN',
  '-//WAPFORUM//DTD XHTML Mobile 1.1//EN',
  '-//WAPFORUM//DTD XHTML Mobile 1.2//EN',
];

/** Whether a DTD with this public ID is known to declare HTML's names, even if it is not read. */
export function declaresHtmlEntities(publicId: string | null): boolean {
  return publicId !== null && PUBLIC_IDS.includes(publicId);
}

/** The one or two characters that `&name;` stands for in HTML, or `null`; `undefined` under `dom4ts/core`. */
export function htmlEntityText(name: string): string | null | undefined {
  const table = htmlEntities.get()?.characterEntities;
  if (table === undefined) return undefined;
  return Object.hasOwn(table, name) ? table[name] : null;
}
