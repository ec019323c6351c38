// The one module that loads saxon-js.
import { missingPeer } from '../../peers/messages.js';
import { importPastJest } from '../../test-runners/dynamic-import.js';
import { XSLTException } from '../errors.js';

/** The object through which saxon-js reaches the world. */
export interface Platform {
  readFile(uri: unknown): string;
  parseXmlFromString(text: string): EngineDocument;
  setDocURI(document: EngineDocument, uri: string): unknown;
  getDefaultDeliverMessage(): (message: { textContent: string | null }) => void;
  saxonPrint(text: string): void;
  resourcePromise(request: unknown): unknown;
  writeFileSync(uri: unknown): unknown;
  writeFileAsync(uri: unknown): unknown;
}

export interface EngineDocument {
  readonly documentElement: object;
}

export interface Engine {
  readonly XPath: { evaluate(xpath: string, context: null, options: object): unknown };
  readonly XError: new (message: string, code: string) => Error;
  /** Not in saxon-js's documentation, and neither is the object that it gives. */
  getPlatform(): Platform;
  transform(options: object): { readonly principalResult: unknown };
}

export async function loadEngine(): Promise<Engine> {
  // For the legacy encodings. A static import would put all of dom4ts into a bundle that uses only `Transformer`.
  await import('../../index.js');
  try {
    const engine = (await importPastJest('saxon-js', importEngine)).default as Partial<Engine> | undefined;
    // In a bundle for browsers, the field `browser` of package.json has put an empty module in its place.
    if (engine?.XPath === undefined) throw new Error('saxon-js runs here only in Node.js');
    return engine as Engine;
  } catch (cause) {
    throw new XSLTException('MISSING_PEER', missingPeer('dom4ts/xslt', 'saxon-js'), { cause });
  }
}

/** Bundlers let an import in a `try` be absent, so an app that uses only `Transformer` builds without saxon-js. */
async function importEngine(): Promise<{ default: unknown }> {
  try {
    return await import('saxon-js');
  } catch (error) {
    return Promise.reject(error as Error);
  }
}

// saxon-js prints its compiler's warnings straight to the console.
const SILENCE = { log(): void {}, warn(): void {}, error(): void {} };

/** Runs `task` with parts of the platform replaced. It is synchronous, so other users of saxon-js never see that. */
export function withPlatform<T>(engine: Engine, replacements: Partial<Platform>, task: () => T): T {
  return withMethods(engine.getPlatform(), replacements, () => withMethods(console, SILENCE, task));
}

/** Keeps the present console for a callback of the user's, which `withPlatform` would otherwise silence too. */
export function withUserConsole<Args extends unknown[], T>(callback: (...args: Args) => T): (...args: Args) => T {
  const { log, warn, error } = console;
  return (...args) => withMethods(console, { log, warn, error }, () => callback(...args));
}

function withMethods<Target extends object, T>(target: Target, methods: Partial<Target>, task: () => T): T {
  const original = Object.fromEntries(Object.keys(methods).map((name) => [name, target[name as keyof Target]]));
  Object.assign(target, methods);
  try {
    return task();
  } finally {
    Object.assign(target, original);
  }
}
