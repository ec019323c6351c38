// npm run bench:records: two jobs on 25,000 orders, each beside its peer.
import { destroy, transform } from 'camaro';
import { SAXReader } from 'dom4ts';
import { m } from 'dom4ts/mapping';
import { SaxesParser } from 'saxes';
import { generate } from './documents.js';
import { chunksOf, race } from './race.js';

const bytes = generate('records', 5.6e6);

const orders = m.array(
  '/orders/order',
  m.object({ id: m.string('@id'), customer: m.string('customer'), total: m.number('total') }),
);
await race('Read, and `m.array` of three values a record', 'camaro', {
  ours: () => orders.parse(new SAXReader().read(bytes)),
  theirs: () =>
    transform(bytes.toString(), ['/orders/order', { id: '@id', customer: 'customer', total: 'number(total)' }]),
});

await destroy();

await race('`rewriteElements`, a third of the records changed', 'saxes by hand, writing nothing', {
  async ours() {
    let count = 0;
    const change = (order) => void (count++ % 3 === 0 && order.addAttribute('status', 'checked'));
    for await (const piece of new SAXReader().rewriteElements(chunksOf(bytes), '/orders/order', change)) void piece;
    return count;
  },
  async theirs() {
    const [parser, decoder] = [new SaxesParser(), new TextDecoder()];
    let count = 0;
    parser.on('opentag', ({ name }) => void (name === 'order' && count++));
    parser.on('text', () => {});
    for await (const chunk of chunksOf(bytes)) parser.write(decoder.decode(chunk, { stream: true }));
    parser.close();
    return count;
  },
});
