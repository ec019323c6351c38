/* global document, DOMParser, XMLSerializer */
import { DOMReader, DOMWriter, SAXReader } from 'dom4ts';
import job from '../main.mjs';

globalThis.run = async () => {
  const xml = '<r xmlns:k="urn:k"><k:e n="1">中</k:e></r>';
  const tree = await new SAXReader().readStream(new Blob([xml]));
  return {
    ...(await job()),
    fromDOM: new DOMReader().read(new DOMParser().parseFromString(xml, 'text/xml')).getRootElement().asXML() === xml,
    toDOM: new XMLSerializer().serializeToString(new DOMWriter(document.implementation).write(tree)) === xml,
    files: await new SAXReader().readFile('a.xml').catch((error) => error.code),
  };
};
