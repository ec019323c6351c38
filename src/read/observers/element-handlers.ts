import type { Element } from '../../model/nodes.js';
import type { StoredElement } from '../../model/stored.js';
import type { BuildObserver } from '../content/tree-builder.js';
import { PathPattern } from './path-pattern.js';

/** Is called for the elements on a path while a document is read. */
export interface ElementHandler {
  /** The element has its attributes, and no content yet. */
  onStart?(path: ElementPath): void;
  /** The element is complete. Detach it here to keep memory flat. */
  onEnd?(path: ElementPath): void;
}

/** The elements that are open at this point of the read. It is valid only during the handler's call. */
export interface ElementPath {
  /** The number of open elements. */
  size(): number;
  /** The open element at `depth`, where the root is 0; or `null`. */
  getElement(depth: number): Element | null;
  /** The element that the handler is called for. */
  getCurrent(): Element;
  /** The local names of the open elements, as `/a/b`. */
  getPath(): string;
  /** Adds a handler for the rest of this read. A path with no leading slash starts at the current element. */
  addHandler(path: string, handler: ElementHandler): void;
  /** Removes a handler for the rest of this read. */
  removeHandler(path: string): void;
}

/** @internal */
export type HandlerTable = Map<string, { pattern: PathPattern; handler: ElementHandler }>;

/** @internal As in dom4j, the default handler hears of the elements that are outside every handled one. */
export class HandlerDispatch implements BuildObserver, ElementPath {
  private readonly called: ElementHandler[][] = [];
  private readonly isHandled: boolean[] = [false];

  constructor(
    private readonly open: readonly StoredElement[],
    private readonly table: HandlerTable,
    private readonly defaultHandler: ElementHandler | null,
  ) {}

  elementStarted(): void {
    const handlers: ElementHandler[] = [];
    for (const { pattern, handler } of this.table.values()) if (pattern.matches(this.open)) handlers.push(handler);
    const isHandled = handlers.length > 0 || this.isHandled.at(-1)!;
    if (!isHandled && this.defaultHandler !== null) handlers.push(this.defaultHandler);
    this.isHandled.push(isHandled);
    this.called.push(handlers);
    for (const handler of handlers) handler.onStart?.(this);
  }

  elementEnded(): void {
    this.isHandled.pop();
    for (const handler of this.called.pop()!) handler.onEnd?.(this);
  }

  size(): number {
    return this.open.length;
  }

  getElement(depth: number): Element | null {
    return this.open[depth] ?? null;
  }

  getCurrent(): Element {
    return this.open.at(-1)!;
  }

  getPath(): string {
    return this.open.map((element) => `/${element._name._local}`).join('');
  }

  addHandler(path: string, handler: ElementHandler): void {
    const absolute = this.absolute(path);
    this.table.set(absolute, { pattern: new PathPattern(absolute), handler });
  }

  removeHandler(path: string): void {
    this.table.delete(this.absolute(path));
  }

  private absolute(path: string): string {
    return path.startsWith('/') ? path : `${this.getPath()}/${path}`;
  }
}
