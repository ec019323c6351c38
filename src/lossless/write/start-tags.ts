// The attributes of a start tag: old ones as they were spelled, new ones like their neighbours.
import { attributesOf } from '../../model/navigation.js';
import type { StoredElement } from '../../model/stored.js';
import { hasLineBreak, lastLine, type Shift } from '../../model/whitespace/lines.js';
import { walkTree } from '../../write/tree-walk.js';
import { enterScope, overridingDefaults, type NamespaceDefaults } from '../../write/xml/declarations.js';
import { Kind } from '../../xml/kind.js';
import { declarationName, type Namespace } from '../../xml/namespace.js';
import type { PrefixBindings } from '../../xml/prefix-bindings.js';
import type { Baseline } from '../changes/baselines.js';
import { shifted } from '../gaps/whitespace.js';
import { Field, type RecordedNode, type SourceRecord } from '../record/source-record.js';
import type { SourceAttribute, SourceTag } from '../record/source-tag.js';
import type { Written } from '../record/written.js';
import type { Printer } from '../style/printer.js';
import { respellAttribute } from '../values/changed-attribute.js';

/** An attribute or declaration to write, with the index of its old spelling if it has one. */
interface Wanted {
  readonly name: string;
  readonly value: string;
  readonly slot?: number;
  /** The value that it was read with. */
  readonly oldValue?: string;
}

interface TagContext {
  readonly printer: Printer;
  readonly bindings: PrefixBindings;
  readonly defaults: NamespaceDefaults | null;
  readonly quote: '"' | "'";
  readonly shift: Shift | null;
  /** Whether the element has come from where its declarations were needed, and drops those that no longer are. */
  readonly dropsRepeats?: boolean;
}

interface WrittenAttributes {
  readonly text: Written;
  /** Whether a prefix had to be declared that the element was not given. */
  readonly addsBindings: boolean;
}

/** For an element that has no source. `example` is the tag of a sibling whose layout it should follow. */
export function newAttributes(
  element: StoredElement,
  example: SourceTag | null,
  context: TagContext,
): WrittenAttributes {
  const declarations = neededDeclarations(element, context);
  const wanted = [
    ...declarations.map(toWanted),
    ...attributesOf(element).map(({ _name, _text }) => ({ name: _name._qualified, value: _text })),
  ];
  const examples = example?.attributes ?? [];
  const text = wanted.map((each, i) => {
    const like = examples[Math.min(i, examples.length - 1)] as SourceAttribute | undefined;
    return (
      shifted(lastLine(like?.lead ?? ' '), context.shift) +
      spell(each, like?.equals ?? '=', like?.quote ?? context.quote, context.printer)
    );
  });
  return { text: text.join(''), addsBindings: declarations.length > 0 };
}

/** For the element of `entry`, whose tag in the source is `tag`. */
export function editedAttributes(
  element: StoredElement,
  { record, lexer }: Baseline,
  entry: number,
  tag: SourceTag,
  context: TagContext,
): WrittenAttributes {
  const { printer } = context;
  const slots = new Map(tag.attributes.map(({ name }, slot) => [name, slot]));
  // Defaults and types are declared for the element's name.
  const keepsRules =
    printer.compatibility.hasSameAttributeRules &&
    (!printer.compatibility.declaresAttributes || record.fingerprints[entry] === element._name);
  const needed = neededDeclarations(element, context);
  const declarations = wantedDeclarations(
    element,
    needed,
    record.declarations.get(entry) ?? [],
    slots,
    keepsRules,
  ).filter(({ name }) => !context.dropsRepeats || needed.some((namespace) => declarationName(namespace) === name));
  const wanted = interleave(wantedAttributes(element, entry, record, slots, keepsRules), declarations);
  const leads = leadsAfterRemovals(tag.attributes, new Set(wanted.map(({ slot }) => slot)));
  const last = tag.attributes.at(-1);
  const base = record.get(entry, Field.Start);
  const text = wanted.map((each): Written => {
    const { equals, quote } = last ?? { equals: '=', quote: context.quote };
    if (each.slot === undefined)
      return shifted(lastLine(last?.lead ?? ' '), context.shift) + spell(each, equals, quote, printer);
    const old = tag.attributes[each.slot];
    const oldValue = keepsRules ? (each.oldValue ?? null) : null;
    const name = printer.name(each.name);
    return [
      shifted(leads[each.slot], context.shift),
      name === old.name ? { text: name, base, offset: old.offset } : name,
      { text: old.equals + old.quote, base, offset: old.offset + old.name.length },
      oldValue === each.value && printer.canKeep(old.value)
        ? { text: old.value, base, offset: old.valueOffset }
        : respellAttribute(each.value, { spelling: old, base, value: oldValue }, lexer, printer),
      { text: old.quote, base, offset: old.valueOffset + old.value.length },
    ];
  });
  return { text, addsBindings: addsBindings(element, needed) };
}

/** Whether `node` and all below it can be written under `bindings` with no declarations but their own. */
export function fitsScope(node: RecordedNode, bindings: PrefixBindings): boolean {
  if (node._kind !== Kind.Element) return true;
  let fits = true;
  const open = (element: StoredElement): boolean => {
    if (addsBindings(element, enterScope(bindings, element))) fits = false;
    return true;
  };
  walkTree(node, node, { open, close: () => bindings.close(), leaf: () => {} });
  return fits;
}

/** Opens the element's scope. */
function neededDeclarations(element: StoredElement, { bindings, defaults }: TagContext): readonly Namespace[] {
  const needed = enterScope(bindings, element);
  return defaults === null ? needed : overridingDefaults(needed, element._name._qualified, bindings, defaults);
}

function addsBindings(element: StoredElement, needed: readonly Namespace[]): boolean {
  return needed.some((namespace) => element._extras?.declarations?.get(namespace._prefix) !== namespace);
}

function spell({ name, value }: Wanted, equals: string, quote: '"' | "'", printer: Printer): string {
  return printer.name(name) + equals + quote + printer.escaper.attribute(value, quote) + quote;
}

function toWanted(namespace: Namespace): Wanted {
  return { name: declarationName(namespace), value: namespace._uri };
}

/** Those that are needed, and those that were written even if they are redundant. The DTD's defaults stay unwritten. */
function wantedDeclarations(
  element: StoredElement,
  needed: readonly Namespace[],
  original: readonly Namespace[],
  slots: ReadonlyMap<string, number>,
  keepsRules: boolean,
): Wanted[] {
  if (needed.length === 0 && original.length === 0) return [];
  const oldValues = new Map(original.map((namespace) => [declarationName(namespace), namespace._uri]));
  const repeated = element.declaredNamespaces().filter((namespace) => oldValues.has(declarationName(namespace)));
  return [...new Set([...repeated, ...needed])]
    .map((namespace) => ({
      ...toWanted(namespace),
      slot: slots.get(declarationName(namespace)),
      oldValue: oldValues.get(declarationName(namespace)),
    }))
    .filter(({ slot, value, oldValue }) => slot !== undefined || value !== oldValue || !keepsRules);
}

function wantedAttributes(
  element: StoredElement,
  entry: number,
  record: SourceRecord,
  slots: ReadonlyMap<string, number>,
  keepsRules: boolean,
): Wanted[] {
  // An attribute is the old one if it has its name or, after a renaming, is the same node.
  const originals = new Map<unknown, number>();
  const [first, end] = record.attributeRange(entry);
  for (let i = first; i < end; i++) {
    originals.set(record.attributeNames[i]._qualified, i).set(record.attributes[i], i);
  }
  const attributes = attributesOf(element);
  const claimed = new Set(attributes.map(({ _name }) => originals.get(_name._qualified)));
  const wanted = attributes.map((attribute): Wanted | null => {
    const name = attribute._name._qualified;
    const value = attribute._text;
    const i = originals.get(name) ?? (claimed.has(originals.get(attribute)) ? undefined : originals.get(attribute));
    if (i === undefined) return { name, value };
    const oldName = record.attributeNames[i]._qualified;
    const slot = slots.get(oldName);
    const oldValue = record.attributeValues[i];
    const isUnchanged = name === oldName && value === oldValue;
    return slot === undefined && isUnchanged && keepsRules ? null : { name, value, slot, oldValue };
  });
  return wanted.filter((each) => each !== null);
}

/** Old declarations keep their place among the attributes. New ones come before the new attributes. */
function interleave(attributes: Wanted[], declarations: readonly Wanted[]): Wanted[] {
  if (declarations.length === 0) return attributes;
  const old = declarations.filter(({ slot }) => slot !== undefined).sort((a, b) => a.slot! - b.slot!);
  const lastOld = attributes.findLastIndex(({ slot }) => slot !== undefined);
  const result: Wanted[] = [];
  let next = 0;
  for (const attribute of attributes.slice(0, lastOld + 1)) {
    while (next < old.length && old[next].slot! < (attribute.slot ?? -1)) result.push(old[next++]);
    result.push(attribute);
  }
  const added = declarations.filter(({ slot }) => slot === undefined);
  return result.concat(old.slice(next), added, attributes.slice(lastOld + 1));
}

/** An attribute that follows a removed one takes its place at the start of the tag or of a line. */
function leadsAfterRemovals(attributes: readonly SourceAttribute[], kept: ReadonlySet<number | undefined>): string[] {
  let vacant: string | null = null;
  let isFirst = true;
  return attributes.map(({ lead }, slot) => {
    if (!kept.has(slot)) {
      if (slot === 0 || (!isFirst && hasLineBreak(lead))) vacant = lead;
      return lead;
    }
    const own = vacant !== null && (isFirst || !hasLineBreak(lead)) ? vacant : lead;
    vacant = null;
    isFirst = false;
    return own;
  });
}
