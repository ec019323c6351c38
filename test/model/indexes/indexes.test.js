// Wide elements and repeated lookups get indexes. No edit may leave one out of date.
import { DocumentHelper, QName, XMLException } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read, root } from '../../support/helpers.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const steps = (kinds) =>
  fc.array(fc.tuple(fc.constantFrom(...Object.values(kinds)), fc.nat(99), fc.nat(99)), { minLength: 5, maxLength: 25 });
const pick = (list, n) => list[n % list.length];

function attempt(edit) {
  try {
    edit();
  } catch (error) {
    if (!(error instanceof XMLException)) throw error;
  }
}

test('many attributes are found by name, position and prefix after any edits', () => {
  const nameOf = (n) => (n % 3 ? QName.get(`a${n % 7}`) : QName.get(`${pick('jk', n)}:a${n % 7}`, `urn:${n % 4}`));
  const edits = {
    set: (element, n) => element.addAttribute(nameOf(n), 'new'),
    remove: (element, n) => pick(element.attributes(), n).detach(),
    rename: (element, n, m) => pick(element.attributes(), n).setName(`a${m}`),
    move: (element, n, m) => pick(element.attributes(), n).setNamespace(nameOf(m).getNamespace()),
    insert: (element, n, m) =>
      pick(element.attributes(), n).before(DocumentHelper.createAttribute(null, nameOf(m), '')),
  };
  fc.assert(
    fc.property(steps(edits), (changes) => {
      const element = root(`<e ${times(40, (i) => `a${i}=""`).join(' ')}/>`);
      for (const [edit, n, m] of changes) {
        attempt(() => edit(element, n, m));
        const all = element.attributes();
        const byName = (name) =>
          all.find((each) => each.getQualifiedName() === name) ?? all.find((each) => each.getName() === name);
        const names = [`a${n % 7}`, `k:a${m % 7}`, `a${m}`];
        expect(element.attributeCount()).toBe(all.length);
        expect(
          all.every((each, i) => element.attribute(i) === each && element.attribute(each.getQName()) === each),
        ).toBe(true);
        for (const name of names) expect(element.attribute(name)).toBe(byName(name) ?? null);
        expect(element.getNamespaceForPrefix('k')).toBe(
          all.find((each) => each.getNamespacePrefix() === 'k')?.getNamespace() ?? null,
        );
      }
    }),
  );
});

test('the unique paths of many siblings are right after any edits', () => {
  const child = (n) =>
    n % 5
      ? DocumentHelper.createElement(QName.get(`e${n % 4}`, n % 7 ? '' : 'urn:d'))
      : DocumentHelper.createComment('c');
  const edits = {
    append: (parent, n) => parent.add(child(n)),
    insert: (parent, n, m) => pick([...parent.content()], n).before(child(m)),
    remove: (parent, n) => pick([...parent.content()], n).detach(),
    rename: (parent, n, m) => pick(parent.elements(), n).setName(`e${m % 6}`),
  };
  fc.assert(
    fc.property(steps(edits), (changes) => {
      const parent = root('<r/>');
      parent.setContent(times(60, child));
      for (const [edit, n, m] of changes) {
        edit(parent, n, m);
        expect([...parent.content()].filter((node) => parent.selectSingleNode(node.getUniquePath()) !== node)).toEqual(
          [],
        );
      }
    }),
    { numRuns: 30 },
  );
});

test('an ID leads to its first element after any edits', () => {
  const ids = times(6, (i) => `i${i}`);
  const edits = {
    set: (element, _, n) => element.addAttribute(pick(['xml:id', 'ID', 'key'], n >> 3), pick(ids, n)),
    unset: (element) => element.attribute(0)?.detach(),
    renameAttribute: (element, _, n) => element.attribute(0)?.setName(pick(['ID', 'key', 'x'], n)),
    rename: (element, _, n) => element.setName(pick('ab', n)),
    detach: (element) => element.isRootElement() || element.detach(),
    move: (element, other) => other.isRootElement() || element.content().add(0, other.detach()),
    copy: (element, other, _, all) => all.push(other.clone()) && element.add(all.at(-1)),
    dropDocType: (element, _, n) => n < 20 && element.getDocument()?.setDocType(null),
  };
  const firstWith = (scope, id) => {
    const declared = scope.getDocument()?.getDocType() ? 'self::a/@key = $id' : 'false()';
    const axis = scope.getParent() || scope.isRootElement?.() ? 'descendant' : 'descendant-or-self';
    return scope.selectElement(`${axis}::*[@xml:id = $id or @ID = $id or ${declared}]`, { variables: { id } });
  };
  fc.assert(
    fc.property(steps(edits), (changes) => {
      const document = read(
        '<!DOCTYPE r [<!ATTLIST a key ID #IMPLIED>]><r><a key="i0"><b ID="i1"/></a><b key="i2"/><a xml:id="i3"/></r>',
      );
      const all = document.selectElements('//*');
      for (const [edit, n, m] of changes) {
        attempt(() => edit(pick(all, n), pick(all, m), m, all));
        for (const id of ids) {
          for (const scope of [document, pick(all, n), pick(all, m)])
            expect(scope.elementByID(id)).toBe(firstWith(scope, id));
          expect(document.selectElement(`id('${id}')`)).toBe(firstWith(document, id));
        }
      }
    }),
  );
});

test('an ID is found on an element that was added, and given its ID, after earlier lookups', () => {
  const document = read('<!DOCTYPE r [<!ATTLIST a key ID #IMPLIED>]><r/>');
  for (let i = 0; i < 200; i++) {
    const element = document.getRootElement().addElement('group').addElement('a');
    expect(document.elementByID(`i${i}`)).toBeNull();
    element.addAttribute('key', `i${i}`);
    expect(document.elementByID(`i${i}`)).toBe(element);
  }
});
