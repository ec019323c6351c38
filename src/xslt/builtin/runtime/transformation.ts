import { quote } from '../../../errors.js';
import { stringValue } from '../../../model/navigation.js';
import { isStored, stored, type StoredBranch, type StoredElement, type StoredNode } from '../../../model/stored.js';
import { Kind } from '../../../xml/kind.js';
import { QName } from '../../../xml/qname.js';
import { toString, type Value } from '../../../xpath/engine/values.js';
import type { GlobalVariable, Stylesheet } from '../compile/stylesheet.js';
import { DynamicError, isExhaustion, placed } from '../errors.js';
import type { Settings } from '../options.js';
import { readResource } from '../resources.js';
import { TextCollector, TreeBuilder } from '../tree/builder.js';
import { toSourceTree } from '../tree/convert.js';
import { DocumentOrder, isOwnNode, type Root } from '../tree/nodes.js';
import { complete } from './control.js';
import { Frame } from './frame.js';
import { buildKeyTable, type KeyTable } from './keys.js';
import { NO_ARGUMENTS, applyTemplates } from './templates.js';

/** Stands for a value while it is computed, so that one that depends on itself is noticed. */
const IN_PROGRESS = null;

/** One application of a stylesheet to a document. */
export class Transformation {
  /** The element of the stylesheet that is at work, for errors. */
  site: StoredElement;
  readonly order: DocumentOrder;
  /** What expressions and instructions have worked out, each under a key of its own. */
  readonly cache = new WeakMap<object, unknown>();
  private readonly source: Root;
  private readonly globals: (Value | typeof IN_PROGRESS | undefined)[];
  private readonly keyTables = new WeakMap<Root, Map<string, KeyTable | typeof IN_PROGRESS>>();
  private readonly documents = new Map<string, Root>();
  private readonly copies = new Map<StoredBranch, Root>();

  constructor(
    readonly stylesheet: Stylesheet,
    source: StoredBranch,
    readonly settings: Settings,
  ) {
    this.site = stylesheet.element;
    this.globals = new Array<undefined>(stylesheet.globals.size).fill(undefined);
    this.source = this.sourceTree(source);
    this.order = new DocumentOrder(this.source);
    if (source._kind === Kind.Document && source._systemId !== null) this.documents.set(source._systemId, this.source);
  }

  run(): Root {
    const result = new TreeBuilder();
    const frame = new Frame(this, this.source, result, 0, 0);
    try {
      for (const variable of this.stylesheet.globals.values()) if (variable.isEager) this.global(variable);
      complete(applyTemplates([this.source], this.stylesheet.mode(''), NO_ARGUMENTS, frame));
    } catch (error) {
      if (error instanceof DynamicError) throw placed(error, this.site);
      if (!isExhaustion(error)) throw error;
      const reason = `The transformation ran out of room (${error.message}): look for a recursion that never ends`;
      throw placed(new DynamicError(reason, null, 'TRANSFORM_FAILED', error), this.site);
    }
    return result.finish();
  }

  /** A global variable is evaluated when it is first used. */
  global(variable: GlobalVariable): Value {
    return this.globals[variable.index] ?? this.evaluateGlobal(variable);
  }

  keyTable(name: string, root: Root): KeyTable {
    return this.keyTables.get(root)?.get(name) ?? this.buildKeyTable(name, root);
  }

  /** One URI always gives the same tree. */
  document(uri: string): Root {
    let root = this.documents.get(uri);
    if (root === undefined) {
      root = this.sourceTree(this.stylesheet.modules.get(uri) ?? readResource(uri, this.settings.resolver, false));
      this.documents.set(uri, root);
    }
    return root;
  }

  sourceTree(top: StoredBranch): Root {
    let root = this.copies.get(top);
    if (root === undefined) this.copies.set(top, (root = toSourceTree(top, this.stylesheet.stripsSpace)));
    return root;
  }

  /** A parameter's value or a function's result as one of XPath's. Each other item of an array becomes a node. */
  toValue(given: unknown, source: string): Value {
    if (isAtom(given)) return given;
    const items: unknown[] = Array.isArray(given) ? given : given == null ? [] : [given];
    const nodes = items.map((item) => {
      if (isStored(item)) return isOwnNode(item) ? item : this.copyOf(stored(item));
      if (isAtom(item)) return valueNode(toString(item));
      throw new DynamicError(
        `${source} must be a string, a number, a boolean or nodes, not ${quote(item)}`,
        'XPTY0004',
      );
    });
    return this.order.sort(nodes);
  }

  private copyOf(node: StoredNode): StoredNode {
    if (node._kind === Kind.Document) return this.sourceTree(node);
    return node._kind === Kind.Element ? this.sourceTree(node)._first! : valueNode(stringValue(node));
  }

  private evaluateGlobal({ index, name, isParameter, template }: GlobalVariable): Value {
    if (this.globals[index] === IN_PROGRESS) throw new DynamicError(`$${name} depends on itself`, 'XTDE0640');
    const given = isParameter ? this.settings.parameters.get(name) : undefined;
    if (given !== undefined) return (this.globals[index] = this.toValue(given, `The parameter ${name}`));
    const { site } = this;
    this.globals[index] = IN_PROGRESS;
    const frame = new Frame(this, this.source, new TextCollector(), 0, template.slots);
    complete(template.body(frame));
    this.site = site;
    return (this.globals[index] = frame.variables[0]);
  }

  private buildKeyTable(name: string, root: Root): KeyTable {
    const rules = this.stylesheet.keys.get(name);
    if (rules === undefined) throw new DynamicError(`There is no xsl:key named ${name}`, 'XTDE1260');
    const tables = this.keyTables.get(root) ?? new Map<string, KeyTable | typeof IN_PROGRESS>();
    if (tables.get(name) === IN_PROGRESS) throw new DynamicError(`The key ${name} depends on itself`, 'XTDE0640');
    this.keyTables.set(root, tables.set(name, IN_PROGRESS));
    const { site } = this;
    const table = buildKeyTable(rules, root, new Frame(this, root, new TextCollector(), 0, 0));
    tables.set(name, table);
    this.site = site;
    return table;
  }
}

function isAtom(value: unknown): value is string | number | boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

/** An element `value` that holds `text`, since a text node cannot be empty. */
function valueNode(text: string): StoredNode {
  const builder = new TreeBuilder();
  builder.startElement(QName.get('value'), null);
  builder.text(text);
  builder.endElement();
  return builder.finish()._first!;
}
