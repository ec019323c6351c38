// What Jest's sandboxes hide from the code that they run. The CommonJS build, which Jest gets, takes the three globals
// from here, for our code and for the dependencies that it copies in.

type Globals = Pick<typeof globalThis, 'TextDecoder' | 'TextEncoder' | 'ReadableStream'>;

function globalOr<Name extends keyof Globals>(name: Name, module: string): Globals[Name] {
  return globalThis[name] ?? (globalThis.process?.getBuiltinModule?.(module) as Globals)?.[name];
}

// jsdom's window lacks these.
export const TextDecoder = globalOr('TextDecoder', 'node:util');
export const TextEncoder = globalOr('TextEncoder', 'node:util');
export function ReadableStream(...args: ConstructorParameters<Globals['ReadableStream']>): object {
  // Node loads its web streams only when they are asked for.
  return new (globalOr('ReadableStream', 'node:stream/web'))(...args);
}
