// The package's exports do not lead to its own declarations.
declare module 'xspattern' {
  export function compile(pattern: string, options: { language: 'xsd' | 'xpath' }): (text: string) => boolean;
}
