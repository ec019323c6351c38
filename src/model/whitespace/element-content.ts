// Tells element content from mixed content (XML 1.0 §3.2) by the children alone. Every policy in this folder begins here.
import { Kind } from '../../xml/kind.js';
import { Spacing, type Cursor } from '../cursor.js';
import { hasKnownText } from '../navigation.js';

/** What else may count as layout or markup, where the caller knows more than the tree tells. */
export interface LayoutAllowances {
  readonly spaces?: boolean;
  readonly carriageReturns?: boolean;
  readonly entities?: boolean;
  /** CDATA sections, and entities whose text is known, are text like any other. */
  readonly sections?: boolean;
  /** Comments and instructions need no element beside them, if a line break already stands among them. */
  readonly commentLines?: boolean;
}

const STRICT: LayoutAllowances = {};

/**
 * Whether `element` holds elements, and no text but layout. A space without a line break between two child elements is
 * text, as in `<p><b>a</b> <i>b</i></p>`, unless the element also begins with whitespace. An element that holds only
 * comments or instructions has a value like any other leaf: that of `<label><!-- to do --></label>` is empty.
 */
export function hasElementContent(element: Cursor, allowed = STRICT): boolean {
  let hasMarkup = false;
  let hasElement = false;
  let hasEntity = false;
  let hasLines = false;
  let beginsWithSpace = false;
  let spaceAfterElement = false;
  let gap = Spacing.Empty;
  for (const child = element.children(); child.next();) {
    const { kind } = child;
    if (kind === Kind.Text || (allowed.sections && isKnownText(child))) {
      const spacing = child.spacing();
      if (spacing > (allowed.carriageReturns ? Spacing.CarriageReturns : Spacing.Lines)) return false;
      if (spacing > gap) gap = spacing;
      hasLines ||= gap >= Spacing.Lines;
      continue;
    }
    if (kind === Kind.CDATA || (kind === Kind.Entity && !allowed.entities)) return false;
    if (!hasMarkup) beginsWithSpace = gap !== Spacing.Empty;
    else if (hasElement && gap === Spacing.Spaces) spaceAfterElement = true;
    if (kind === Kind.Element) {
      if (spaceAfterElement && !allowed.spaces && !beginsWithSpace) return false;
      hasElement = true;
    }
    hasEntity ||= kind === Kind.Entity;
    hasMarkup = true;
    gap = Spacing.Empty;
  }
  return hasElement || hasEntity || (hasMarkup && hasLines && allowed.commentLines === true);
}

/** Whether the element would read back as empty. */
export function holdsNothing(element: Cursor, isTrimmed = false): boolean {
  if (element.isEmpty()) return true;
  if (!isTrimmed && element.holdsOneText()) return false;
  for (const child = element.children(); child.next();) {
    if (child.kind !== Kind.Text || child.spacing() > (isTrimmed ? Spacing.CarriageReturns : Spacing.Empty))
      return false;
  }
  return true;
}

function isKnownText({ kind, node }: Cursor): boolean {
  return node === null ? kind === Kind.CDATA : hasKnownText(node);
}
