import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';

test('see the open elements, and the default one hears of the rest', () => {
  const log = [];
  const logging = (label) => ({
    onStart: (path) => log.push(`${label}<${path.getPath()}`),
    onEnd: (path) => log.push(`${label}>${path.size()}${path.getElement(0).getName()}`),
  });
  const own = new SAXReader()
    .addHandler('/r/a', logging('a'))
    .addHandler('//gone', logging('x'))
    .removeHandler('//gone')
    .setDefaultHandler(logging('d'));
  own.read('<r><a><in/></a><gone/></r>');
  own.resetHandlers().read('<r><a/></r>');
  expect(log).toEqual(['d</r', 'a</r/a', 'a>2r', 'd</r/gone', 'd>2r', 'd>1r']);
});

test('can add handlers below the current element', () => {
  const texts = [];
  const own = new SAXReader().addHandler('/r/a', {
    onStart: (path) =>
      path.getCurrent().attribute('on') &&
      path.addHandler('t', { onEnd: (inner) => texts.push(inner.getCurrent().getText()) }),
    onEnd: (path) => path.removeHandler('t'),
  });
  own.read('<r><a><t>1</t></a><a on=""><t>2</t></a><a><t>3</t></a></r>');
  expect(texts).toEqual(['2']);
});

test('pruning leaves no whitespace piled up, and loses no text', () => {
  const own = new SAXReader().addHandler('//p', { onEnd: (path) => path.getCurrent().detach() });
  expect(
    own
      .read(`<r>${'\n  <p/>'.repeat(100)}\n</r>`)
      .getRootElement()
      .asXML(),
  ).toBe('<r>\n</r>');
  const mixed = own.read('<r>a<p/> <p/> <p/>b</r>').getRootElement();
  expect([mixed.getText(), mixed.nodeCount()]).toEqual(['a  b', 1]);
});
