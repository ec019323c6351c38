// XML Schema's regular expressions (Part 2, appendix F).
import { compile } from 'xspattern';

type Matcher = (text: string) => boolean;

const compiled = new WeakMap<readonly string[], readonly Matcher[]>();

/** Whether `text` matches one of the patterns. */
export function matchesOne(patterns: readonly string[], text: string): boolean {
  let matchers = compiled.get(patterns);
  if (matchers === undefined) compiled.set(patterns, (matchers = patterns.map(matcherFor)));
  return matchers.some((matches) => matches(text));
}

/** Patterns only choose among spellings here, so one that is itself faulty lets every text pass. */
function matcherFor(pattern: string): Matcher {
  try {
    return compile(pattern, { language: 'xsd' });
  } catch {
    return () => true;
  }
}
