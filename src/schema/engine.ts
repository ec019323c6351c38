// The one module that loads libxml2-wasm and knows how it reports and reads.
import type * as Libxml from 'libxml2-wasm';
import { SchemaException } from './errors.js';

export type Engine = typeof Libxml;
export type Detail = Libxml.XmlLibError['details'][number];

/** Gives the text of a file that a schema includes. */
export type Loader = (url: string) => string;

const WARNING = 1;

let loading: Promise<Engine> | undefined;
let currentLoader: Loader | null = null;

export function loadEngine(): Promise<Engine> {
  return (loading ??= import('libxml2-wasm').then(registerProvider, (cause: unknown) => {
    loading = undefined;
    const message = 'dom4ts/schema could not load the package libxml2-wasm: run "npm install libxml2-wasm"';
    throw new SchemaException('MISSING_PEER', message, { cause });
  }));
}

/** Runs `compile`, during which everything that libxml2 asks for goes to `loader`. */
export function withLoader<T>(loader: Loader, compile: () => T): T {
  currentLoader = loader;
  try {
    return compile();
  } finally {
    currentLoader = null;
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

/** Providers are global and few, so one serves all schemas. Outside `withLoader` it leaves libxml2's other users be. */
function registerProvider(engine: Engine): Engine {
  engine.xmlRegisterInputProvider({
    match: () => currentLoader !== null,
    open: (url) => engine.openBuffer(new TextEncoder().encode(currentLoader!(url))),
    read: engine.readBuffer,
    close(handle): boolean {
      engine.closeBuffer(handle);
      return true;
    },
  });
  return engine;
}
