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
