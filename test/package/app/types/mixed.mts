// A class that comes through `require` is the same type as one that comes through `import`.
import { SAXReader, type Document, type QName } from 'dom4ts';
import * as library from './library.cjs';

export const values: [Document, QName, SAXReader] = [library.made, library.QName.get('r'), new library.SAXReader()];
export const reader: library.SAXReader = new SAXReader();
