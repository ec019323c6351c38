/** Every flag of every command, for `parseArgs` and for the help. */
export const FLAGS = {
  write: { type: 'boolean', short: 'w', help: 'Save each file in place instead of printing it' },
  check: { type: 'boolean', help: 'Print nothing, and fail for each file that would change' },
  indent: { type: 'string', value: 'N|tab', help: 'One level of indentation; 2 spaces unless given' },
  ns: {
    type: 'string',
    multiple: true,
    value: 'PREFIX=URI',
    help: 'Bind a prefix; with only a URI, the default namespace',
  },
  text: { type: 'boolean', short: 't', help: 'Print the text of an element instead of its XML' },
  null: { type: 'boolean', short: '0', help: 'Print results exactly, each followed by NUL instead of a line break' },
  'with-filename': { type: 'boolean', short: 'H', help: 'Put FILE: before each result' },
  schema: { type: 'string', value: 'FILE', help: 'The schema to use' },
  each: { type: 'string', value: 'PATH', help: 'Stream one line of JSON for each element on a path such as //item' },
  array: {
    type: 'string',
    multiple: true,
    value: 'NAME',
    help: "Put such elements in an array even if there is one; '*' for all",
  },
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
