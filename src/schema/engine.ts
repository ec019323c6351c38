// The one module that loads libxml2-wasm and knows how it reports and reads.
import type * as Libxml from 'libxml2-wasm';
import { missingPeer } from '../peers/messages.js';
import { importPastJest } from '../test-runners/dynamic-import.js';
import { SchemaException } from './errors.js';

export type Engine = typeof Libxml;
export type Detail = Libxml.XmlLibError['details'][number];

const WARNING = 1;

let loading: Promise<Engine> | undefined;
let currentFiles: ReadonlyMap<string, string> | null = null;

export function loadEngine(): Promise<Engine> {
  return (loading ??= importPastJest('libxml2-wasm', () => import('libxml2-wasm')).then(
    registerProvider,
    (cause: unknown) => {
      loading = undefined;
      throw new SchemaException('MISSING_PEER', missingPeer('dom4ts/schema', 'libxml2-wasm'), { cause });
    },
  ));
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
export function parse(engine: Engine, text: string, url?: string): Libxml.XmlDocument {
  // IDs are for the schema to judge; a repeated `xml:id` would otherwise end the parse.
  const { XML_PARSE_HUGE, XML_PARSE_NO_XXE, XML_PARSE_SKIP_IDS } = engine.ParseOption;
  return engine.XmlDocument.fromString(text, { url, option: XML_PARSE_HUGE | XML_PARSE_NO_XXE | XML_PARSE_SKIP_IDS });
}

/** The errors in what a validator threw; `null` if it is some other failure. */
export function detailsOf(engine: Engine, error: unknown): Detail[] | null {
  const details = error instanceof engine.XmlValidateError ? error.details.filter(({ level }) => level > WARNING) : [];
  return details.length > 0 ? details : null;
}

/** Providers are global and few, so one serves all schemas. Outside `withFiles` it leaves libxml2's other users be. */
function registerProvider(engine: Engine): Engine {
  engine.xmlRegisterInputProvider({
    match: () => currentFiles !== null,
    // An unknown file is empty, since declining would let libxml2 ask the providers of its other users.
    open: (url) => engine.openBuffer(new TextEncoder().encode(currentFiles!.get(url))),
    read: engine.readBuffer,
    close(handle): boolean {
      engine.closeBuffer(handle);
      return true;
    },
  });
  return engine;
}
