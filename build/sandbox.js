// What Jest's sandboxes hide from the code that they run. The CommonJS build takes these names from here.

const globalOr = (name, module) => globalThis[name] ?? globalThis.process?.getBuiltinModule?.(module)[name];

// jsdom's window lacks these.
export const TextDecoder = globalOr('TextDecoder', 'node:util');
export const TextEncoder = globalOr('TextEncoder', 'node:util');
export function ReadableStream(...args) {
  // Node loads its web streams only when they are asked for.
  return new (globalOr('ReadableStream', 'node:stream/web'))(...args);
}

/** Jest refuses `import()` unless Node has an experimental flag, so a peer is then loaded outside the sandbox. */
export function importOutside(name, refusal) {
  if (!refusal?.code?.startsWith?.('ERR_VM_DYNAMIC_IMPORT_CALLBACK_MISSING')) throw refusal;
  const { constants, runInThisContext } = process.getBuiltinModule('node:vm');
  const options = { filename: __filename, importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER };
  return runInThisContext('(name) => import(name)', options)(name);
}
