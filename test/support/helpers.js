import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SAXReader, XMLException, isBranch, isCDATA, isElement, isText } from 'dom4ts';
import { onTestFinished } from 'vitest';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

export const read = (source, settings) => new SAXReader(settings).read(source);
export const root = (source, settings) => read(source, settings).getRootElement();
export const names = (nodes) => Array.from(nodes, (node) => node.getName()).join(' ');
export const latin1 = (text) => Buffer.from(text, 'latin1');

/** The library's own error that `run` throws. Anything else, or nothing, fails the test. */
export function errorOf(run) {
  try {
    run();
  } catch (error) {
    if (error instanceof XMLException) return error;
    throw error;
  }
  throw new Error('nothing was thrown');
}

export const codeOf = (run) => errorOf(run).code;

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'dom4ts-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs an ES module in a process of its own, with `gc()`, and returns the JSON that it prints. */
export function runScript(source) {
  const args = ['--expose-gc', '--input-type=module', '--eval', source];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: PROJECT, encoding: 'utf8' }));
}

/** What a node means, as plain data: names with their URIs, and text however it is split or spelled. */
export function meaningOf(node) {
  if (!isBranch(node)) return [node.getNodeTypeName(), node.getName(), node.getText()];
  const children = [];
  for (const child of node.content()) {
    if (!isText(child) && !isCDATA(child)) children.push(meaningOf(child));
    else if (typeof children.at(-1) === 'string') children[children.length - 1] += child.getText();
    else if (child.getText() !== '') children.push(child.getText());
  }
  if (!isElement(node)) return { children };
  const nameOf = (each) => `{${each.getNamespaceURI()}}${each.getQualifiedName()}`;
  return { name: nameOf(node), attributes: node.attributes().map((each) => [nameOf(each), each.getValue()]), children };
}

/** The meaning without the text nodes that are only whitespace, in elements that have no other text. */
export function withoutLayout(meaning) {
  if (!meaning.children) return meaning;
  const isBlank = (child) => typeof child === 'string' && /^[ \t\n]*$/.test(child);
  const hasText = meaning.children.some((child) => typeof child === 'string' && !isBlank(child));
  return hasText
    ? meaning
    : { ...meaning, children: meaning.children.filter((child) => !isBlank(child)).map(withoutLayout) };
}
