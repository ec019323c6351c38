declare module 'xml-name-validator' {
  export function name(candidate: string): boolean;
}
