// XML Schema's regular expressions (Part 2, appendix F), which XPath's extend.
import { translateSchemaPattern } from '../../../xpath31/library/regex/translate.js';

const compiled = new WeakMap<readonly string[], RegExp | null>();

/**
 * Whether `text` matches one of the patterns. They only choose among spellings and members here, so where a pattern is
 * faulty, or too much for JavaScript's engine, every text passes.
 */
export function matchesOne(patterns: readonly string[], text: string): boolean {
  try {
    if (!compiled.has(patterns)) {
      // Set first, so that a faulty pattern is translated only once.
      compiled.set(patterns, null);
      compiled.set(patterns, new RegExp(`^(?:${patterns.map(translateSchemaPattern).join('|')})$`, 'u'));
    }
    return compiled.get(patterns)?.test(text) ?? true;
  } catch {
    return true;
  }
}
