// The three things that a node needs from the layers above it. They import the node classes, so the nodes cannot import
// them: each is handed down here when its entry point loads. There are no other upward links.
import type { InvalidXPathException } from '../errors.js';
import { LazyModule } from '../lazy-module.js';
import type { NodeFactory } from './node-factory.js';
import type { QueryProgram } from './query.js';
import type { StoredChild, StoredDocument, StoredElement } from './stored.js';

/** For `addElement` and its kin. Set by `tree/document-factory.ts`. */
export let defaultFactory: NodeFactory;

export function setDefaultFactory(factory: NodeFactory): void {
  defaultFactory = factory;
}

/** For `addXML` and its kin: reads markup in the namespaces of `scope`. Set by `core.ts`. */
export let readFragment: (markup: string, scope: StoredElement) => StoredChild[];

/** The same for markup that is written as a document of its own. */
export let readDocument: (markup: string) => StoredDocument;

export function setMarkupReaders(fragment: typeof readFragment, document: typeof readDocument): void {
  readFragment = fragment;
  readDocument = document;
}

export interface XPath31 {
  Program31: new (text: string, errorAsVersion1: InvalidXPathException | null) => QueryProgram;
}

/** For an expression that is not XPath 1.0. Provided by `index.ts`. */
export const xpath31 = new LazyModule<XPath31>();
