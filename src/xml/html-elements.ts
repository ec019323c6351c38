// What an HTML parser makes of elements, by lower-case name.

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** They have no content and no end tag. */
export const VOID = /* @__PURE__ */ names(
  'area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr',
);

const RAW_TEXT_NAMES = 'script style xmp iframe noembed noframes';

/** Their text is taken as it stands, with no references. */
export const RAW_TEXT = /* @__PURE__ */ names(RAW_TEXT_NAMES);

/** A parser may read their content as text up to the first matching end tag, even one inside a comment. */
export const ENDED_BY_TEXT = /* @__PURE__ */ names(`${RAW_TEXT_NAMES} textarea title noscript`);

/** Their start tag closes the SVG or MathML elements that are open. */
export const BREAKS_OUT = /* @__PURE__ */ names(
  'b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li listing menu meta ' +
    'nobr ol p pre ruby s small span strike strong sub sup table tt u ul var',
);

/** A parser drops a line break that directly follows their start tag. */
export const EATS_FIRST_LINE_BREAK = /* @__PURE__ */ names('pre textarea listing');

export const PREFORMATTED = /* @__PURE__ */ names('pre textarea listing script style');

/** Whitespace between them does not show. */
export const BLOCK = /* @__PURE__ */ names(
  'address article aside base blockquote body caption col colgroup dd details dialog div dl dt fieldset figcaption ' +
    'figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li link main menu meta nav ' +
    'noscript ol optgroup option p pre script search section style summary table tbody td template tfoot th thead title tr ul',
);

/** They hold no inline content, so their children can be put on lines before they are known. */
export const ONLY_BLOCKS = /* @__PURE__ */ names(
  'html head ul ol dl menu table colgroup thead tbody tfoot tr select optgroup',
);

/** They are not shown, so the text on one side of them runs on at the other. */
export const HIDDEN = /* @__PURE__ */ names('base link meta noscript script style template title');

/** Blocks that hold a line or a paragraph of text, even when all of it is in inline elements. */
export const TEXT_BLOCKS = /* @__PURE__ */ names('p h1 h2 h3 h4 h5 h6 title option');
