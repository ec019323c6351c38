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

type InternalTransform = (program: unknown, source: unknown, options: { principalResult?: unknown }) => void;

export interface Engine {
  readonly XPath: { evaluate(xpath: string, context: null, options: object): unknown };
  readonly XError: new (message: string, code: string) => Error;
  getPlatform(): Platform;
  /** Undocumented. In 2.7, `fn:transform` calls it twice: to run the compiler, and then to run what that has made. */
  internalTransform?: InternalTransform;
}

export async function loadEngine(): Promise<Engine> {
  try {
    return (await importPastJest('saxon-js', () => import('saxon-js'))).default as Engine;
  } catch (cause) {
    throw new XSLTException('MISSING_PEER', missingPeer('dom4ts/xslt', 'saxon-js'), { cause });
  }
}

// saxon-js prints its compiler's warnings straight to the console.
const SILENCE = { log(): void {}, warn(): void {}, error(): void {} };

/** Runs `task` with parts of the platform replaced. It is synchronous, so other users of saxon-js never see that. */
export function withPlatform<T>(engine: Engine, replacements: Partial<Platform>, task: () => T): T {
  return withMethods(engine.getPlatform(), replacements, () => withMethods(console, SILENCE, task));
}

/** What saxon-js's compiler makes of a stylesheet. */
export interface Compilation {
  readonly result: unknown;
}

/**
 * Runs a task that calls `fn:transform` as far as the end of compiling. saxon-js has no call that only compiles, and
 * ignores the option `cache`. The result is `null` for a release in which the two steps cannot be parted.
 */
export function compileOnly(engine: Engine, task: () => unknown): Compilation | null {
  const { internalTransform } = engine;
  if (typeof internalTransform !== 'function') return null;
  let calls = 0;
  let result: unknown;
  const intercept: InternalTransform = (program, source, options) => {
    if (++calls > 1) throw new Error('The stylesheet is not to be run yet');
    withMethods(engine, { internalTransform }, () => internalTransform.call(engine, program, source, options));
    result = options.principalResult;
  };
  try {
    withMethods(engine, { internalTransform: intercept }, task);
  } catch (error) {
    // Only then has the compiler failed.
    if (calls === 1) throw error;
  }
  return calls > 1 ? { result } : null;
}

/** Runs a task that calls `fn:transform`, with an earlier result in place of the compiler's work. */
export function withCompilation<T>(engine: Engine, { result }: Compilation, task: () => T): T {
  const { internalTransform } = engine;
  const replay: InternalTransform = (_program, _source, options) => {
    engine.internalTransform = internalTransform;
    options.principalResult = result;
  };
  return withMethods(engine, { internalTransform: replay }, task);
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
