// Each library behind the same few calls. It lacks the calls that it cannot do.

const XML_URI = 'http://www.w3.org/XML/1998/namespace';
const decode = (bytes) => new TextDecoder().decode(bytes);
const encode = (text) => new TextEncoder().encode(text);

/** Like each library's `visit`, it adds up the lengths of all names and values. */
function visitDom(element) {
  let length = element.localName.length;
  for (const { name, localName, value } of Array.from(element.attributes))
    if (!/^xmlns(:|$)/.test(name)) length += localName.length + value.length;
  for (let at = element.firstChild; at; at = at.nextSibling)
    length += at.nodeType === 1 ? visitDom(at) : at.data.length;
  return length;
}

/** For the two W3C DOMs. */
const domCalls = ({ DOMParser, XMLSerializer }) => ({
  read: (bytes) => new DOMParser().parseFromString(decode(bytes), 'text/xml'),
  countElements: (document) => document.getElementsByTagName('*').length,
  write: (document) => encode(new XMLSerializer().serializeToString(document)),
  visit: (document) => visitDom(document.documentElement),
  textOf: (node) => node.textContent,
  setAttribute: (element, name, value) => element.setAttribute(name, value),
});

function countNested(nodes, childrenOf) {
  return nodes.reduce(
    (count, node) => (childrenOf(node) ? count + 1 + countNested(childrenOf(node), childrenOf) : count),
    0,
  );
}

export const LIBRARIES = {
  async dom4ts() {
    const { DocumentFactory, DocumentHelper, SAXReader, isElement, toBytes } = await import('dom4ts');
    const visit = (element) => {
      let length = element.getName().length;
      for (const each of element.attributes()) length += each.getName().length + each.getValue().length;
      for (const child of element.content()) length += isElement(child) ? visit(child) : child.getText().length;
      return length;
    };
    return {
      read: (bytes) => new SAXReader().read(bytes),
      // A factory of one's own must make every node, which is saxes's work.
      readEagerly: (bytes) => new SAXReader({ documentFactory: new DocumentFactory() }).read(bytes),
      readLossless: (bytes) => new SAXReader({ preserveFormatting: true }).read(bytes),
      countElements: (document) => document.numberValueOf('count(//*)'),
      write: toBytes,
      visit: (document) => visit(document.getRootElement()),
      textOf: (node) => node.getStringValue(),
      selectFirst: (node, xpath, namespaces) => node.selectSingleNode(xpath, { namespaces }),
      select: (node, xpath, namespaces) => node.selectNodes(xpath, { namespaces }),
      valueOf: (xpath, namespaces) => {
        const compiled = DocumentHelper.createXPath(xpath, { namespaces });
        return (node) => compiled.valueOf(node);
      },
      setAttribute: (element, name, value) => element.addAttribute(name, value),
      build(count) {
        const document = DocumentHelper.createDocument();
        const root = document.addElement('items');
        for (let i = 0; i < count; i++) root.addElement('item').addAttribute('id', `${i}`).addText(`text ${i}`);
        return document.asXML();
      },
    };
  },

  async 'libxml2-wasm'() {
    const { ParseOption, XmlDocument, XmlElement, XmlXPath } = await import('libxml2-wasm');
    const visit = (element) => {
      let length = element.name.length;
      for (const each of element.attrs) length += each.name.length + each.value.length;
      for (let at = element.firstChild; at; at = at.next)
        length += at instanceof XmlElement ? visit(at) : at.content.length;
      return length;
    };
    return {
      isOffHeap: true,
      read: (bytes) =>
        XmlDocument.fromBuffer(bytes, { option: ParseOption.XML_PARSE_DTDATTR | ParseOption.XML_PARSE_NO_XXE }),
      visit: (document) => visit(document.root),
      textOf: (node) => node.content,
      free: (document) => document.dispose(),
      countElements: (document) => document.eval('count(//*)'),
      write(document) {
        const chunks = [];
        document.save(
          { write: (bytes) => (chunks.push(bytes.slice()), bytes.length), close: () => true },
          { format: false },
        );
        return Buffer.concat(chunks);
      },
      selectFirst: (node, xpath, namespaces) => node.get(xpath, namespaces),
      select: (node, xpath, namespaces) => node.find(xpath, namespaces),
      valueOf: (xpath, namespaces) => {
        const compiled = XmlXPath.compile(`string(${xpath})`, namespaces);
        return (node) => node.eval(compiled);
      },
      setAttribute: (element, name, value) => element.setAttr(name, value),
    };
  },

  async slimdom() {
    const { default: fontoxpath } = await import('fontoxpath');
    const resolving = (namespaces) => ({ namespaceResolver: (prefix) => namespaces[prefix] ?? null });
    return {
      ...domCalls(await import('slimdom')),
      select: (node, xpath, namespaces) =>
        fontoxpath.evaluateXPathToNodes(xpath, node, null, null, resolving(namespaces)),
      valueOf: (xpath, namespaces) => (node) =>
        fontoxpath.evaluateXPathToString(`${xpath}[1]`, node, null, null, resolving(namespaces)),
    };
  },

  async xmldom() {
    const { default: engine } = await import('xpath');
    return {
      ...domCalls(await import('@xmldom/xmldom')),
      select: (node, xpath, namespaces) => engine.useNamespaces({ xml: XML_URI, ...namespaces })(xpath, node),
      valueOf: (xpath, namespaces) => {
        const compiled = engine.parse(xpath);
        return (node) => compiled.evaluateString({ node, namespaces });
      },
    };
  },

  async 'fast-xml-parser'() {
    const { XMLBuilder, XMLParser } = await import('fast-xml-parser');
    const options = { preserveOrder: true, ignoreAttributes: false, trimValues: false, parseTagValue: false };
    return {
      read: (bytes) => new XMLParser(options).parse(decode(bytes)),
      countElements: (nodes) =>
        countNested(nodes, (node) => node[Object.keys(node).find((key) => !/^[:#?]/.test(key))]),
      write: (nodes) => encode(new XMLBuilder(options).build(nodes)),
    };
  },

  async txml() {
    const { parse, stringify } = await import('txml');
    return {
      read: (bytes) => parse(decode(bytes), { keepWhitespace: true, noChildNodes: [] }),
      countElements: (nodes) =>
        countNested(nodes, (node) => (node.tagName?.startsWith('?') ? undefined : node.children)),
      write: (nodes) => encode(stringify(nodes)),
    };
  },

  async xmlbuilder2() {
    const { create } = await import('xmlbuilder2');
    return {
      build(count) {
        const root = create({ version: '1.0', encoding: 'UTF-8' }).ele('items');
        for (let i = 0; i < count; i++) root.ele('item').att('id', `${i}`).txt(`text ${i}`);
        return root.end();
      },
    };
  },

  /** It builds nothing, and so is the floor for reading. */
  async saxes() {
    const { SaxesParser } = await import('saxes');
    return {
      isOffHeap: true,
      read(bytes) {
        const parser = new SaxesParser();
        let count = 0;
        parser.on('opentag', () => count++);
        parser.on('text', () => {});
        parser.write(decode(bytes)).close();
        return count;
      },
      countElements: (count) => count,
    };
  },
};
