// Runs scripts on fontoxpath, and lets them call back into closures of ours.
import { evaluateXPath, evaluateXPathToBoolean, registerCustomXPathFunction } from 'fontoxpath';
import { childrenOf, moduleOf } from '../syntax/xqueryx.js';
import { arrayScript, callScript, literalScript, type Script } from './script.js';
import { FACADE, Views, withoutViews } from './views.js';

/** Computes a sequence from others. `run` is whatever was given to `Runnable.evaluate`. */
type Callback = (args: unknown[][], run: never) => readonly unknown[];

/** `item` adapts each value by its JavaScript type. */
type CallbackType = 'item' | 'decimal';

interface Session {
  readonly callbacks: readonly Callback[];
  readonly views: Views;
  readonly run: unknown;
  /** What a callback threw, of which fontoxpath passes on only the message. */
  error?: unknown;
}

// fontoxpath has one registry of functions for the whole process. This is unique, in case two copies of us share it.
const HOST = `urn:dom4ts:${Math.random()}`;
let isRegistered = false;

function register(): void {
  if (isRegistered) return;
  isRegistered = true;
  for (const [localName, returns] of Object.entries({ item: 'item()*', decimal: 'xs:decimal*' })) {
    registerCustomXPathFunction({ namespaceURI: HOST, localName }, ['xs:integer', 'array(*)'], returns, callBack);
  }
}

function callBack({ currentContext }: { currentContext: Session }, number: number, args: unknown[][]): unknown[] {
  const { callbacks, views, run } = currentContext;
  try {
    return callbacks[number](withoutViews(args) as unknown[][], run as never).map(views.show);
  } catch (error) {
    throw (currentContext.error ??= error);
  }
}

const callbackOf = new WeakMap<Script, Callback>();

/** A script that calls `callback`. Arguments travel in arrays, as fontoxpath passes attributes in no other way. */
export function callbackScript(type: CallbackType, callback: Callback, args: readonly Script[]): Script {
  const number = literalScript('integer', '');
  callbackOf.set(number, callback);
  const sequences = args.map((arg) => arrayScript('curly', [arg]));
  return callScript(type, [number, arrayScript('square', sequences)], HOST);
}

// fontoxpath never evicts what it has compiled, so only so many scripts are let into its cache, on their second run.
const MAX_CACHED = 500;
let cachedCount = 0;

/** A whole script, with its callbacks numbered. */
export class Runnable {
  private readonly callbacks: Callback[] = [];
  private readonly module: Script;
  private runs = 0;
  private isCached = false;

  constructor(body: Script) {
    register();
    this.module = moduleOf(this.numbered(body));
  }

  evaluate(run: unknown): unknown[] {
    if (++this.runs === 2) this.isCached = cachedCount++ < MAX_CACHED;
    const session: Session = { callbacks: this.callbacks, views: new Views(), run };
    const options = { currentContext: session, disableCache: !this.isCached };
    try {
      const items = evaluateXPath(this.module as never, null, FACADE, null, evaluateXPath.ALL_RESULTS_TYPE, options);
      return withoutViews(items) as unknown[];
    } catch (error) {
      throw session.error ?? error;
    }
  }

  /** A copy that holds no closure, since fontoxpath's cache may keep it for good. */
  private numbered(node: Script): Script {
    const callback = callbackOf.get(node);
    if (callback !== undefined) return literalScript('integer', String(this.callbacks.push(callback) - 1));
    const children = childrenOf(node);
    return children.length === 0 ? node : { ...node, childNodes: children.map((child) => this.numbered(child)) };
  }
}

const found = new Set<string>();

/** Whether fontoxpath itself has this function. */
export function hasEngineFunction(uri: string, local: string, arity: number): boolean {
  const key = `${uri} ${local} ${arity}`;
  if (found.has(key)) return true;
  const question = 'exists(function-lookup(QName($uri, $local), xs:integer($arity)))';
  const exists = evaluateXPathToBoolean(question, null, null, { uri, local, arity });
  if (exists) found.add(key);
  return exists;
}
