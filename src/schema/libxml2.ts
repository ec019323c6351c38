// The one module that loads libxml2-wasm and knows how it reports and reads.
import type * as Libxml from 'libxml2-wasm';
import { missingPeer } from '../peers/messages.js';
import { importPastJest } from '../test-runners/dynamic-import.js';
import { SchemaException } from './errors.js';

export type Libxml2 = typeof Libxml;
export type ErrorDetail = Libxml.XmlLibError['details'][number];

const WARNING = 1;

let loading: Promise<Libxml2> | undefined;
let currentFiles: ReadonlyMap<string, string> | null = null;

export function loadLibxml2(): Promise<Libxml2> {
  return (loading ??= importLibxml2().then(registerProvider, (cause: unknown) => {
    loading = undefined;
    if (cause instanceof SchemaException) throw cause;
    throw new SchemaException('MISSING_PEER', missingPeer('dom4ts/schema', 'libxml2-wasm'), { cause });
  }));
}

/**
 * The package's modules import one another in a cycle, behind a top-level await. Where esbuild has copied them into the
 * importer's own file, each then waits for the other forever. So the module with the await, which is in no cycle, is
 * loaded first. If it is no real module, the rest is in memory too, and must be ready before any timer.
 */
async function importLibxml2(): Promise<Libxml2> {
  const first: object = await importPastJest(
    'libxml2-wasm/lib/libxml2.mjs',
    () => import('libxml2-wasm/lib/libxml2.mjs'),
  );
  const whole = importPastJest('libxml2-wasm', () => import('libxml2-wasm'));
  if (Symbol.toStringTag in first) return whole;
  const loaded = await Promise.race([whole, new Promise<null>((resolve) => setTimeout(resolve, 0, null))]);
  if (loaded !== null) return loaded;
  const problem = 'dom4ts/schema cannot start the package libxml2-wasm, because a bundler has copied it into one file';
  const advice =
    "keep it out of the bundle, or let the bundler split the code (esbuild's --external:libxml2-wasm or --splitting)";
  throw new SchemaException('MISSING_PEER', `${problem} with the app: ${advice}`);
}

/** Runs `compile`, during which libxml2 can read these texts, by their URLs, and nothing else. */
export function withFiles<T>(texts: ReadonlyMap<string, string>, compile: () => T): T {
  currentFiles = texts;
  try {
    return compile();
  } finally {
    currentFiles = null;
  }
}

/** The caller disposes of the result. */
export function parse(libxml2: Libxml2, text: string, url?: string): Libxml.XmlDocument {
  // IDs are for the schema to judge; a repeated `xml:id` would otherwise end the parse.
  const { XML_PARSE_HUGE, XML_PARSE_NO_XXE, XML_PARSE_SKIP_IDS } = libxml2.ParseOption;
  return libxml2.XmlDocument.fromString(text, { url, option: XML_PARSE_HUGE | XML_PARSE_NO_XXE | XML_PARSE_SKIP_IDS });
}

/** The errors in what a validator threw; `null` if it is some other failure. */
export function detailsOf(libxml2: Libxml2, error: unknown): ErrorDetail[] | null {
  const details = error instanceof libxml2.XmlValidateError ? error.details.filter(({ level }) => level > WARNING) : [];
  return details.length > 0 ? details : null;
}

/** Providers are global and few, so one serves all schemas. Outside `withFiles` it leaves libxml2's other users be. */
function registerProvider(libxml2: Libxml2): Libxml2 {
  libxml2.xmlRegisterInputProvider({
    match: () => currentFiles !== null,
    // An unknown file is empty, since declining would let libxml2 ask the providers of its other users.
    open: (url) => libxml2.openBuffer(new TextEncoder().encode(currentFiles!.get(url))),
    read: libxml2.readBuffer,
    close(handle): boolean {
      libxml2.closeBuffer(handle);
      return true;
    },
  });
  return libxml2;
}
