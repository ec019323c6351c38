// The second evaluator: runs XQueryX on fontoxpath, which calls back for each subexpression that has a closure.
//
//   input:   array { //a }
//   module:  array { host:item(0, []) }     callback 0 is the closure of //a; [] holds what it depends on
//   output:  [[<a/>, <a/>]]                 one item, an array of two nodes
import { evaluateXPath, evaluateXPathToBoolean, registerCustomXPathFunction } from 'fontoxpath';
import { fromFontoxpathError } from '../error.js';
import { childrenOf, moduleOf, type XQueryX } from '../syntax/xqueryx.js';
import { FACADE, NodeHandles, unwrap } from './dom-facade.js';
import { arrayConstructor, functionCallExpr, constantExpr } from './xqueryx-builder.js';

/** Computes a sequence from others. `run` is whatever was given to `MainModule.evaluate`. */
type Callback = (args: unknown[][], run: never) => readonly unknown[];

/** `item` adapts each value by its JavaScript type. */
type CallbackType = 'item' | 'decimal';

interface CallbackContext {
  readonly callbacks: readonly Callback[];
  readonly handles: NodeHandles;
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

function callBack(
  { currentContext }: { currentContext: CallbackContext },
  number: number,
  args: unknown[][],
): unknown[] {
  const { callbacks, handles, run } = currentContext;
  try {
    return callbacks[number](unwrap(args) as unknown[][], run as never).map(handles.wrap);
  } catch (error) {
    throw (currentContext.error ??= error);
  }
}

const callbackOf = new WeakMap<XQueryX, Callback>();

/** An expression that calls `callback`. Arguments travel in arrays, as fontoxpath passes attributes in no other way. */
export function callbackExpr(type: CallbackType, callback: Callback, args: readonly XQueryX[]): XQueryX {
  const number = constantExpr('integer', '');
  callbackOf.set(number, callback);
  const sequences = args.map((arg) => arrayConstructor('curly', [arg]));
  return functionCallExpr(type, [number, arrayConstructor('square', sequences)], HOST);
}

// fontoxpath never evicts what it has compiled, so only so many modules are let into its cache, on their second run.
const MAX_CACHED = 500;
let cachedCount = 0;

/** A whole expression, with its callbacks numbered. */
export class MainModule {
  private readonly callbacks: Callback[] = [];
  private readonly module: XQueryX;
  private runs = 0;
  private isCached = false;

  constructor(body: XQueryX) {
    register();
    this.module = moduleOf(this.numbered(body));
  }

  evaluate(run: unknown): unknown[] {
    if (++this.runs === 2) this.isCached = cachedCount++ < MAX_CACHED;
    const context: CallbackContext = { callbacks: this.callbacks, handles: new NodeHandles(), run };
    const options = { currentContext: context, disableCache: !this.isCached };
    try {
      const items = evaluateXPath(this.module as never, null, FACADE, null, evaluateXPath.ALL_RESULTS_TYPE, options);
      return unwrap(items) as unknown[];
    } catch (error) {
      throw context.error ?? fromFontoxpathError(error);
    }
  }

  /** A copy that holds no closure, since fontoxpath's cache may keep it for good. */
  private numbered(node: XQueryX): XQueryX {
    const callback = callbackOf.get(node);
    if (callback !== undefined) return constantExpr('integer', String(this.callbacks.push(callback) - 1));
    const children = childrenOf(node);
    return children.length === 0 ? node : { ...node, childNodes: children.map((child) => this.numbered(child)) };
  }
}

const found = new Set<string>();

/** Whether fontoxpath itself has this function. */
export function fontoxpathHas(uri: string, local: string, arity: number): boolean {
  const key = `${uri} ${local} ${arity}`;
  if (found.has(key)) return true;
  const question = 'exists(function-lookup(QName($uri, $local), xs:integer($arity)))';
  const exists = evaluateXPathToBoolean(question, null, null, { uri, local, arity });
  if (exists) found.add(key);
  return exists;
}
