import { DocumentHelper, type Document } from 'dom4ts';

export const made: Document = DocumentHelper.parseText('<r><n>1</n></r>');
export { QName, SAXReader } from 'dom4ts';
