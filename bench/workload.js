// Derives queries from a document's own names, so that any file can be measured.
import { SAXReader } from 'dom4ts';

function mostCommon(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length)[0];
}

export function workloadOf(bytes) {
  const document = new SAXReader({ trackLocations: true }).read(bytes);
  const namespaces = {};
  const nameOf = (node) => {
    const uri = node.getNamespaceURI();
    if (uri === '' || node.getNamespacePrefix() === 'xml') return node.getQualifiedName();
    const prefix =
      Object.keys(namespaces).find((each) => namespaces[each] === uri) ?? `n${Object.keys(namespaces).length}`;
    namespaces[prefix] = uri;
    return `${prefix}:${node.getName()}`;
  };
  const middleOf = (nodes) => nodes[nodes.length >> 1];
  const pairOf = (node) => `${nameOf(node.getParent())} ${nameOf(node)}`;
  // Defaulted attributes have no location; not every peer applies them.
  const attributes = mostCommon(
    document.selectNodes(`/*//@*[not(contains(., '"'))]`).filter((each) => each.getLocation()),
    pairOf,
  );
  const leaves = mostCommon(document.selectElements(`/*/*//*[not(*)][not(contains(., '"'))]`), pairOf);
  if (!attributes || !leaves)
    throw new Error('The benchmark needs a document with attributes and three levels of elements');
  const [attribute, leaf] = [middleOf(attributes), middleOf(leaves)];
  const [a, owner, child, parent] = [attribute, attribute.getParent(), leaf, leaf.getParent()].map(nameOf);
  const path = leaf.selectNodes('ancestor-or-self::*').map(nameOf).join('/');
  const queries = [
    `//${parent}`,
    `/${path}`,
    `//${owner}[@${a} = "${attribute.getValue()}"]`,
    `//${parent}[${child} = "${leaf.getText()}"]`,
    `//${parent}[not(${child}[2])]`,
    `//${parent}[position() < 200] | //${owner}[@${a} = "${attribute.getValue()}"]`,
    `//${child}/..`,
    `//${parent}/${child}[last()]`,
    `//${child}[contains(., "${leaf.getText().slice(0, 3)}")]`,
    `//${owner}/@${a}`,
    `//${child}/text()`,
    `//*[local-name() = "${leaf.getName()}"]`,
  ];
  const parents = mostCommon(
    document.selectNodes(`/*//*[*]/@*[not(contains(., '"'))]`).filter((each) => each.getLocation()),
    pairOf,
  );
  // Where no attribute stands above an element, the lookup ends at the attribute's own.
  const key = middleOf(parents ?? attributes);
  const holder = `//${nameOf(key.getParent())}[@${nameOf(key)} = "${key.getValue()}"]`;
  const lookup = { holder, values: parents ? `${holder}/${nameOf(key.getParent().elements()[0])}` : holder };
  return { namespaces, queries, lookup, each: { contexts: queries[0], xpath: child } };
}
