import { ExternalEntityDecl } from 'dom4ts';
import { expect, test } from 'vitest';

test('an external entity has a notation only if it is given one', () => {
  const [parsed, unparsed] = [new ExternalEntityDecl('n', null, 's'), new ExternalEntityDecl('n', null, 's', 'png')];
  expect([String(parsed), parsed.getNotationName()]).toEqual(['<!ENTITY n SYSTEM "s">', null]);
  expect(String(unparsed)).toBe('<!ENTITY n SYSTEM "s" NDATA png>');
});
