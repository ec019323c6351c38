// The validity constraints on the DTD itself that can be judged only once all of it has been read.
import { quote } from '../../errors.js';
import { isNCName, isNameToken } from '../../xml/name-rules.js';
import type { Reporter } from '../problems/reporter.js';
import type { AttributeRule, Dtd } from './dtd.js';

export function checkDtd(dtd: Dtd, reporter: Reporter): void {
  for (const { name, notation, locate } of dtd.generalEntities.values()) {
    if (notation !== null && !dtd.notations.has(notation)) {
      reporter.invalid(`The notation ${quote(notation)} of the entity ${quote(name)} is not declared`, locate);
    }
  }
  for (const [element, { byName }] of dtd.attributes) {
    const types = new Set<string>();
    for (const rule of byName.values()) {
      for (const fault of faultsOf(rule, element, types.has(rule.type), dtd)) {
        reporter.invalid(`The attribute ${quote(rule.name)} of ${quote(element)} ${fault}`, rule.locate);
      }
      types.add(rule.type);
    }
  }
}

function* faultsOf(rule: AttributeRule, element: string, repeatsType: boolean, dtd: Dtd): Generator<string> {
  const { type, value, choices } = rule;
  if (repeatsType && (type === 'ID' || type === 'NOTATION')) yield `is its second of type ${type}`;
  if (type === 'ID' && value !== null) yield 'is an ID, and so must be #IMPLIED or #REQUIRED';
  const expected = value === null ? null : expectedForm(rule, value);
  if (expected !== null) yield `has the default ${quote(value)}, which is not ${expected}`;
  if (type === 'NOTATION') {
    if (dtd.elements.get(element)?.content.kind === 'EMPTY') yield 'cannot be a NOTATION, since the element is EMPTY';
    for (const name of choices!) if (!dtd.notations.has(name)) yield `names the undeclared notation ${quote(name)}`;
  }
  if (
    rule.name === 'xml:space' &&
    !(type === 'enumeration' && [...choices!].every((each) => /^(default|preserve)$/.test(each)))
  ) {
    yield 'must be declared as (default|preserve), or one of the two';
  }
}

/** What `value` should have been for the attribute's type, or `null` if it is fine. */
export function expectedForm({ type, choices }: AttributeRule, value: string): string | null {
  if (choices !== null) return choices.has(value) ? null : `one of ${[...choices].join(', ')}`;
  if (type === 'CDATA') return null;
  const isList = type.endsWith('S');
  const [isLegal, what] = type.startsWith('NMTOKEN') ? [isNameToken, 'name token'] : [isNCName, 'name without a colon'];
  if ((isList ? value.split(' ') : [value]).every(isLegal)) return null;
  return isList ? `a list, each item a ${what}` : `a ${what}`;
}
