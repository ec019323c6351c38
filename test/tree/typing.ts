import { DefaultDocument, DocumentHelper, SAXReader, diff, editFile, xml, type Element } from 'dom4ts';

let document = DocumentHelper.parseText(xml`<r/>`);
export const roots: Element[] = [document.getRootElement(), new SAXReader().read('<r/>').clone().getRootElement()];
void editFile('r.xml', (read) => read.getRootElement().addXML('<a/>'));

// @ts-expect-error A new document may have no root.
roots.push(DocumentHelper.createDocument().getRootElement());

class Mine extends DefaultDocument {
  override getRootElement(): Element | null {
    return null;
  }
}
document = DocumentHelper.createDocument();
for (const change of diff(document, new Mine())) if (change.kind === 'added') change.after.asXML();

// @ts-expect-error An object is no value for the template.
void xml`<a>${{}}</a>`;

interface Link {
  href: string;
  rel?: string;
}
declare const link: Link;
declare const pairs: Record<string, string>;
roots[0]
  .addAttributes(link)
  .after(xml`<a ${link} ${{ n: 1 }} ${pairs} ${link.rel ? { a: 1 } : null}>${[xml`<b/>`]}</a>`);

// @ts-expect-error A date has no one spelling.
void xml`<a ${{ at: new Date() }}/>`;
// @ts-expect-error The same holds for an attribute.
roots[0].addAttributes({ at: new Date() });
// @ts-expect-error A promise was not awaited.
void xml`<a>${Promise.resolve('')}</a>`;
// @ts-expect-error A date is no markup, though it has a toJSON.
roots[0].after(new Date());
