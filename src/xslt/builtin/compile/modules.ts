// Loads the files of a stylesheet, and lists their declarations by import precedence (XSLT 1.0 §2.6).
//
//   main imports a and b; b imports c  gives the levels  a: 0, c: 1, b: 2, main: 3
//
// What a file includes takes the place of its xsl:include, and what that imports counts as imported by the file.
import { rootElementOf } from '../../../model/navigation.js';
import type { StoredBranch, StoredElement } from '../../../model/stored.js';
import { resolveSystemId } from '../../../read/dtd/external-text.js';
import type { EntityResolver } from '../../../read/settings.js';
import { Kind } from '../../../xml/kind.js';
import { XSLT } from '../../../xml/uris.js';
import { baseOf, readResource } from '../resources.js';
import { StyleElement, type Module } from './element.js';
import { DECLARATIONS, checkAttributes, isIgnorable, misplaced, notInVersion1 } from './syntax.js';

export interface Precedence {
  readonly level: number;
  /** The levels from this one up to the own are those of the imports. */
  readonly lowestImported: number;
}

export interface Declaration {
  /** A top-level element, or a literal result element that is a whole stylesheet. */
  readonly element: StyleElement;
  readonly precedence: Precedence;
  readonly isSimplified: boolean;
}

/** Two files that each import the next twice would double the work with each further file. */
const MAX_MODULES = 2000;

export class ModuleLoader {
  /** The lowest precedence comes first. */
  readonly declarations: Declaration[] = [];
  /** The files that are imported or included, by URI. */
  readonly trees = new Map<string, StoredBranch>();
  private levels = 0;
  private count = 0;

  constructor(private readonly resolver: EntityResolver | null | undefined) {}

  /** `chain` is the URIs of the files that lead to this one, with its own. */
  load(module: Module, chain: readonly (string | null)[]): void {
    const lowestImported = this.levels;
    const found: Omit<Declaration, 'precedence'>[] = [];
    this.gather(module, chain, found);
    const precedence = { level: this.levels++, lowestImported };
    for (const each of found) this.declarations.push({ ...each, precedence });
  }

  private gather(module: Module, chain: readonly (string | null)[], found: Omit<Declaration, 'precedence'>[]): void {
    const root = new StyleElement(topElementOf(module.tree), module, null);
    if (isSimplified(root)) return void found.push({ element: root, isSimplified: true });
    let mayImport = true;
    for (const element of root.children()) {
      if (element.xsl === null) {
        if (element.node._name._namespace._uri === '') throw misplaced(element, 'at the top level with no namespace');
      } else if (DECLARATIONS.has(element.xsl)) {
        checkAttributes(element);
      } else if (!isIgnorable(element)) {
        throw misplaced(element, 'at the top level');
      }
      if (element.xsl === 'import') {
        if (!mayImport) throw element.invalid('xsl:import must come before all other declarations', 'XTSE0200');
        this.load(...this.open(element, chain));
      } else if (element.xsl === 'include') {
        this.gather(...this.open(element, chain), found);
      } else {
        found.push({ element, isSimplified: false });
      }
      mayImport &&= element.xsl === 'import' || element.xsl === null;
    }
  }

  private open(reference: StyleElement, chain: readonly (string | null)[]): [Module, (string | null)[]] {
    reference.children([]);
    const href = reference.required('href').trim();
    const uri = resolveSystemId(href, baseOf(reference.node));
    if (href === '' || chain.includes(uri)) throw reference.invalid(`${uri} imports or includes itself`, 'XTSE0210');
    if (++this.count > MAX_MODULES) {
      throw reference.invalid(`The stylesheet imports and includes more than ${MAX_MODULES} files`, null);
    }
    const tree = this.trees.get(uri) ?? reference.checking(() => readResource(uri, this.resolver, true));
    this.trees.set(uri, tree);
    return [{ tree, isLibrary: true }, [...chain, uri]];
  }
}

export function topElementOf(tree: StoredBranch): StoredElement {
  return tree._kind === Kind.Document ? rootElementOf(tree)! : tree;
}

/** §2.3. It throws if `root` is no stylesheet of either form. */
function isSimplified(root: StyleElement): boolean {
  if (root.xsl === 'stylesheet' || root.xsl === 'transform') {
    root.required('version');
    checkAttributes(root);
    return false;
  }
  if (root.xsl === null && root.attribute('version', XSLT) !== null) return true;
  if (root.xsl === 'package') throw root.invalid(notInVersion1(root.name, '').reason, 'XTSE0010');
  const expected = `xsl:stylesheet in the namespace ${XSLT}, or an element with the attribute xsl:version`;
  throw root.invalid(`<${root.name}> is not a stylesheet: the root must be ${expected}`, 'XTSE0150');
}
