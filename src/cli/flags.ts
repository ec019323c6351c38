/** Every flag of every command, for `parseArgs` and for the help. */
export const FLAGS = {
  write: { type: 'boolean', short: 'w', help: 'Save each file in place instead of printing it' },
  check: { type: 'boolean', help: 'Print nothing, and fail for each file that would change' },
  indent: { type: 'string', value: 'N|tab', help: 'One level of indentation; 2 spaces unless given' },
  'keep-layout': { type: 'boolean', help: "Only correct the indentation of lines, by the file's own unless given" },
  preserve: { type: 'string', multiple: true, value: 'NAME', help: 'Leave the content of such elements as it is' },
  'spaces-are-layout': { type: 'boolean', help: 'Take a space between two elements for layout, and not for text' },
  'empty-elements': {
    type: 'string',
    value: 'STYLE',
    help: 'tight (<a/>) unless given, spaced (<a />), pair (<a></a>) or keep',
  },
  wrap: { type: 'string', value: 'N', help: 'Put attributes on lines of their own in a tag that passes this column' },
  'align-attributes': {
    type: 'boolean',
    help: 'With --wrap, keep the first attribute on its line, and the others under it',
  },
  compact: { type: 'boolean', help: 'Drop the whitespace between elements' },
  ns: {
    type: 'string',
    multiple: true,
    value: 'PREFIX=URI',
    help: 'Bind a prefix; with only a URI, the default namespace',
  },
  'default-ns': { type: 'boolean', short: 'N', help: "Let plain names in XPaths mean the root's default namespace" },
  lenient: { type: 'boolean', help: "Repair a bare &, HTML's named characters and the like, with a warning" },
  'keep-errors': { type: 'boolean', help: 'With --lenient, leave the faults in all that is not edited' },
  create: { type: 'boolean', help: 'Make the elements or attribute that are missing at the end of the path' },
  expression: { type: 'boolean', short: 'e', help: 'Take the value as an XPath, evaluated at each match' },
  first: { type: 'boolean', help: 'Add at the start of the match instead' },
  before: { type: 'boolean', help: 'Add before the match instead' },
  after: { type: 'boolean', help: 'Add after the match instead' },
  unless: {
    type: 'string',
    value: 'XPATH',
    help: 'Skip a match at which this is true, so that a script can run twice',
  },
  namespace: { type: 'boolean', help: "Take the arguments as two namespace URIs, FROM and TO; '' is no namespace" },
  strict: { type: 'boolean', help: 'Count the whitespace between elements too' },
  'ignore-comments': { type: 'boolean', help: 'Leave comments out of the comparison' },
  'ignore-order': { type: 'boolean', help: 'Let the order of elements count only in mixed content' },
  color: { type: 'boolean', help: 'Use colour also in a pipe' },
  exclusive: { type: 'boolean', help: 'Exclusive Canonical XML, which declares a namespace only where it is used' },
  comments: { type: 'boolean', help: 'Keep comments' },
  text: { type: 'boolean', short: 't', help: 'Print the text of an element instead of its XML' },
  null: { type: 'boolean', short: '0', help: 'Print results exactly, each followed by NUL instead of a line break' },
  'with-filename': { type: 'boolean', short: 'H', help: 'Put the name of the file before each result' },
  schema: { type: 'string', multiple: true, value: 'FILE', help: 'The schema to use; several are used together' },
  root: {
    type: 'string',
    multiple: true,
    value: 'NAME',
    help: 'Take only this element of the XSD as a root; for xml with no schema, wrap the data in it',
  },
  exact: { type: 'boolean', help: 'With an XSD, add no defaults, and keep the prefixes and all digits of decimals' },
  'keep-going': { type: 'boolean', help: 'Warn of what does not fit the XSD, and convert the rest' },
  phase: { type: 'string', value: 'NAME', help: 'The phase of a Schematron schema to check' },
  each: { type: 'string', value: 'PATH', help: 'Stream one line for each element on a path such as //item' },
  array: {
    type: 'string',
    multiple: true,
    value: 'NAME',
    help: "Put such elements in an array even if there is one; '*' for all",
  },
  ordered: { type: 'boolean', help: 'Keep the order of elements and the declarations, so that xml can restore them' },
  cdata: { type: 'boolean', help: 'Keep CDATA sections apart from other text, as #cdata' },
  numbers: { type: 'string', value: 'string', help: "Keep an XSD's decimals and long integers as strings" },
  column: {
    type: 'string',
    short: 'c',
    multiple: true,
    value: 'NAME=XPATH',
    help: 'A column; with none, each attribute and leaf is one',
  },
  ancestors: { type: 'boolean', help: "Add columns for the attributes of the record's ancestors" },
  join: { type: 'string', value: 'TEXT', help: 'Put repeated values in one cell, with this between them' },
  delimiter: { type: 'string', value: 'CHAR|tab', help: 'What stands between cells; a comma unless given' },
  bom: { type: 'boolean', help: 'Begin with a byte order mark, by which Excel knows UTF-8' },
  raw: { type: 'boolean', help: "Put no ' before a cell that a spreadsheet would run" },
  'in-memory': { type: 'boolean', help: 'Read the whole file first, for a column that looks far ahead' },
  param: { type: 'string', multiple: true, value: 'NAME=VALUE', help: 'Give an xsl:param this text' },
  engine: {
    type: 'string',
    value: 'NAME',
    help: 'builtin (XSLT 1.0) or saxon; by default saxon where it is installed',
  },
  results: { type: 'string', value: 'DIR', help: 'The folder in which to save each further result' },
  trusted: { type: 'boolean', help: 'Allow the features through which a stylesheet can run any code' },
  encoding: { type: 'string', value: 'NAME', help: 'The encoding of the input, whatever it declares' },
  folder: {
    type: 'string',
    value: 'DIR',
    help: 'The folder from which DTDs, entities and included schemas may be read',
  },
  help: { type: 'boolean', short: 'h', help: 'Show this help' },
} as const;

export type FlagName = keyof typeof FLAGS;

/** The flags that every command takes. */
export const COMMON_FLAGS: readonly FlagName[] = ['encoding', 'folder', 'help'];

export type Flags = {
  readonly [Name in FlagName]?: (typeof FLAGS)[Name] extends { type: 'boolean' }
    ? boolean
    : (typeof FLAGS)[Name] extends { multiple: true }
      ? string[]
      : string;
};
