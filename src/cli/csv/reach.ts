// Judges from their text what XPaths can see outside their context node. In doubt it says more, which costs only memory.

export interface Reach {
  /** The local names of the elements that they may look at, other than ancestors. */
  readonly names: ReadonlySet<string>;
  /** Whether they may look at nodes that they do not name, or at the order of siblings. */
  readonly isUnbounded: boolean;
}

const NAME_CHARACTER = String.raw`[\p{L}\p{M}\p{N}_.·:*-]`;
const UPWARD = String.raw`(?:ancestor|ancestor-or-self|parent)::(?:node\(\)|${NAME_CHARACTER}+)`;
const LEAF = String.raw`(?:text|comment|processing-instruction)\(`;
const PATH_START = String.raw`(?<!${NAME_CHARACTER}|[\])/])`;
const SEARCH = String.raw`(?<!${NAME_CHARACTER})(?:fn:)?(?:id|idref|element-with-id|root|path)\(`;

const OUTWARD = anyOf(String.raw`\.\.`, '(?:ancestor|parent|preceding|following)[a-z-]*::', `${PATH_START}/`, SEARCH);
const UNBOUNDED = anyOf(
  '(?:preceding|following|descendant|child)[a-z-]*::|//',
  SEARCH,
  // A wildcard, or a leaf that is not inside a named element.
  String.raw`[/[(,|!](?:${NAME_CHARACTER}+:(?<!::))?(?:\*|node\(|element\()`,
  String.raw`(?<![\p{L}\p{N}]/)${LEAF}|${UPWARD}/${LEAF}`,
  // The text of an ancestor, which is all that is below it.
  String.raw`(?<!(?:name|count)\()(?:\.\.|${UPWARD}(?:\[[^\]]*\])*)(?![/[(]|${NAME_CHARACTER})`,
  String.raw`(?<!\.)\.(?![./\d])(?<!${NAME_CHARACTER}.)|(?:string|string-length|normalize-space|number|data)\(\)`,
  String.raw`${PATH_START}/${NAME_CHARACTER}*(?![/[@]|${NAME_CHARACTER})`,
);
/** Attributes, ancestors, functions and prefixes are matched only to pass over them. */
const ELEMENT_NAME = anyOf(`@${NAME_CHARACTER}+`, UPWARD, String.raw`([\p{L}_][\p{L}\p{M}\p{N}_.·-]*)([(:])?`);

export function reachOf(xpaths: readonly string[]): Reach {
  const outward = xpaths.map(plainly).filter((xpath) => xpath.search(OUTWARD) >= 0);
  const tokens = outward.flatMap((xpath) => [...xpath.matchAll(ELEMENT_NAME)]);
  return {
    names: new Set(tokens.filter(([, name, next]) => name && !next).map(([, name]) => name)),
    isUnbounded: outward.some((xpath) => xpath.search(UNBOUNDED) >= 0),
  };
}

/** Without the content of strings, and without spaces that mean nothing. */
function plainly(xpath: string): string {
  return xpath.replace(/"[^"]*"|'[^']*'/g, '""').replace(/\s*(::|[[(,|!])\s*|([/@])\s+/g, '$1$2');
}

function anyOf(...patterns: string[]): RegExp {
  return new RegExp(patterns.join('|'), 'gu');
}
