// A tape is a parsed document as two arrays of integers that point into its UTF-8. Each element, comment, CDATA
// section, instruction and DOCTYPE has an entry, in document order. Text has none: it is what lies between entries.
//
//   source   <a k="1">x<b/></a>
//   offset   0     6  9    14  18
//
//   entry   Code         Start   ContentStart   End   Next   FirstAttribute
//   0       Document     0       0              18    3      0
//   1       Element a    0       9              18    3      0
//   2       Element b    10      14             14    3      1
//   3       (sentinel)   18      18             18    4      1
//
//   attribute   Code   Start   End
//   0           k      6       7
//
// The text "x" runs from a's ContentStart to b's Start. The attributes of an entry run up to the FirstAttribute of the
// entry after it, which is why a sentinel follows the last. All offsets count bytes.
//
// Under `ignoreComments` a comment has no entry, and lies within a text.

/** The numbers of one entry. */
export const enum Field {
  /** The name's number, the `Flag`s and the `Kind`. */
  Code,
  Start,
  /** Just past the start tag, or an instruction's target. */
  ContentStart,
  End,
  /** The entry after this one and all that it holds. */
  Next,
  FirstAttribute,
  Count,
}

/** The numbers of one attribute. Namespace declarations are kept apart. */
export const enum AttributeField {
  /** The name's number and the `Flag`s. */
  Code,
  /** Just past the quote. For a default, its position in `Tape.defaults`. */
  Start,
  End,
  Count,
}

/** How a code is packed: the `Kind` in its lowest bits, then the `Flag`s, then the name's number. */
export const enum Code {
  KindMask = 0xf,
  NameShift = 14,
}

/**
 * Flags in a `Code`. Source with no flag is its own value, and is spelled as the writer would spell it, so it can be
 * decoded or copied as it stands.
 */
export const enum Flag {
  None = 0,
  /** The text before the entry, or an attribute's value, has references, line ends to normalise or ignored comments. */
  Escaped = 1 << 4,
  /** The writer would spell that text or value otherwise. */
  Irregular = 1 << 5,
  /** That text is no node, by `stripWhitespaceText` or `ignoreComments`. It is `Irregular` too. */
  Dropped = 1 << 6,
  /** The same three for the text before an end tag. */
  ClosingShift = 3,
  ClosingIrregular = Irregular << ClosingShift,
  ClosingDropped = Dropped << ClosingShift,
  /** The writer would spell the start tag, or a whole comment, section or instruction, otherwise. */
  IrregularMarkup = 1 << 10,
  IrregularEndTag = 1 << 11,
  /** The start tag declares a namespace. */
  Declares = 1 << 12,
  HasPrefixedAttribute = 1 << 13,
  /** On an attribute, which has no use for the bits of tags: the DTD gives it a type whose spaces collapse. */
  Tokenized = 1 << 12,
  /** On an attribute: it comes from the DTD. */
  Defaulted = 1 << 13,
}

/** The bytes that mean something in markup. */
export const enum Byte {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  Quote = 0x22,
  Hash = 0x23,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  Dash = 0x2d,
  Slash = 0x2f,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  Question = 0x3f,
  CloseBracket = 0x5d,
  LowerX = 0x78,
  BeyondAscii = 0x80,
}
