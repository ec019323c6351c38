declare module 'xml-name-validator' {
  export function name(candidate: string): boolean;
  export function qname(candidate: string): boolean;
}
