// The jobs that each toolchain must get right. They use nothing but the language, and give plain data.

exports.core = async ({ DocumentHelper, OutputFormat, SAXReader, toBytes, toStream }) => {
  const reader = new SAXReader();
  const tree = await reader.readStream(['<r xmlns:k="urn:k"><k:e n="1">中</k:e>', '<k:e n="2"/></r>']);
  const edited = new SAXReader({ preserveFormatting: true }).read("<r  a='1' />");
  edited.getRootElement().addAttribute('a', '2');
  const built = DocumentHelper.createElement('a');
  built.addElement('b').addText('<');
  const { value: chunk } = await toStream(built).getReader().read();
  return {
    query: tree.valueOf('sum(//k:e/@n)'),
    bytes: ['UTF-8', 'UTF-16'].map((encoding) =>
      reader.read(toBytes(tree, new OutputFormat({ encoding }))).valueOf('/r'),
    ),
    lossless: edited.asXML(),
    pretty: built.asXML(OutputFormat.createPrettyPrint()),
    streamed: reader.read(chunk).valueOf('/a/b'),
    interned: built.getQName() === reader.read('<a/>').getRootElement().getQName(),
  };
};

/** Each of these gives its result or, in dom4ts/core, an error. */
exports.parts = ({ OutputFormat, SAXReader, toBytes }) => {
  const read = (source, settings) => new SAXReader(settings).read(source);
  const tree = read('<!DOCTYPE r [<!ATTLIST e n ID #IMPLIED>]><r><e n="a">中</e><e n="b">é</e></r>');
  const through = (encoding) => () => read(toBytes(tree, new OutputFormat({ encoding }))).valueOf('/r');
  const jobs = {
    xpath31: () => tree.valueOf('string-join(id(("a", "b")), "+")'),
    regex: () => tree.valueOf('replace(//e/@n[. = "b"], "\\w", "<$0>")'),
    singleByte: through('windows-1252'),
    multiByte: through('GBK'),
    htmlNames: () => read('<r>caf&eacute;</r>', { lenient: true }).valueOf('/r'),
  };
  const outcome = (job) => {
    try {
      return job();
    } catch (error) {
      return error.message.includes("import from 'dom4ts'") ? 'says what to import' : error.stack;
    }
  };
  return Object.fromEntries(Object.entries(jobs).map(([name, job]) => [name, outcome(job)]));
};

exports.all = async (dom4ts, { m }) => ({
  ...(await exports.core(dom4ts)),
  ...exports.parts(dom4ts),
  mapped: m.array('//n', m.number()).parse(dom4ts.DocumentHelper.parseText('<r><n>1</n><n>2</n></r>')),
});

exports.transform = ({ DocumentHelper: { parseText } }, Transformer) => {
  const stylesheet = `<p xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:value-of select="format-number(sum(//n), '0.0')"/>
  </p>`;
  return new Transformer(parseText(stylesheet)).transform(parseText('<r><n>1</n><n>2</n></r>')).valueOf('/p');
};

/** Whether all of these copies of an entry point have the same exports, with the very same values. */
exports.areOne = (first, ...others) =>
  'QName' in first && others.every((other) => Object.keys(first).every((name) => other[name] === first[name]));
