// An app that reads, queries, edits and writes.
import { DocumentHelper, OutputFormat, toBytes, toStream } from 'dom4ts/core';

globalThis.run = async () => {
  const tree = DocumentHelper.parseText('<r><e n="1"/></r>');
  tree.selectElement('//e[@n = 1]').addText('<');
  const root = tree.getRootElement();
  return [
    root.asXML(OutputFormat.createPrettyPrint()),
    toBytes(root).length,
    await new Response(toStream(root)).text(),
  ];
};
