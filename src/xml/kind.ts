/** The tag on which the engines switch. Its values are the public node type constants. */
export const enum Kind {
  Element = 1,
  Attribute = 2,
  Text = 3,
  CDATA = 4,
  Entity = 5,
  Instruction = 7,
  Comment = 8,
  Document = 9,
  DocType = 10,
  Namespace = 13,
}
