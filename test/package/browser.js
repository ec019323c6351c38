// npm run test:browser: bundles the main entry with no polyfills, and runs it in the Chromium found on PATH.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser'].map((name) => join(folder, name)),
);
const executablePath = candidates.find(existsSync);
assert.ok(executablePath, 'This test needs chromium on PATH');

async function bundle(label, external = []) {
  const entry = fileURLToPath(import.meta.resolve('dom4ts'));
  const options = {
    entryPoints: [entry],
    bundle: true,
    minify: true,
    platform: 'browser',
    globalName: 'dom4ts',
    write: false,
    external,
  };
  const [{ text, contents }] = (await build(options)).outputFiles;
  console.log(
    `${label}: ${Math.round(contents.length / 1000)} kB minified, ${Math.round(gzipSync(contents).length / 1000)} kB gzipped`,
  );
  return text;
}

/* global dom4ts, document, DOMParser, XMLSerializer */
async function inPage() {
  const { DOMReader, DOMWriter, OutputFormat, SAXReader, toBytes, toStream } = dom4ts;
  const xml = '<r xmlns:k="urn:k"><k:e n="1">中</k:e><k:e n="2"/></r>';
  const reader = new SAXReader();
  const tree = await reader.readStream(new Blob([xml]));
  const edited = new SAXReader({ preserveFormatting: true }).read("<r  a='1' />");
  edited.getRootElement().addAttribute('a', '2');
  return {
    version1: tree.valueOf('sum(//k:e/@n)'),
    version31: tree.valueOf('string-join(//k:e/@n, "+")'),
    legacy: reader.read(toBytes(tree, new OutputFormat({ encoding: 'GBK' }))).valueOf('/r'),
    streamed: (await new Response(toStream(tree.getRootElement())).text()) === xml,
    lossless: edited.asXML(),
    fromDOM: new DOMReader().read(new DOMParser().parseFromString(xml, 'text/xml')).getRootElement().asXML() === xml,
    toDOM: new XMLSerializer().serializeToString(new DOMWriter(document.implementation).write(tree)) === xml,
    files: await reader.readFile('a.xml').catch((error) => error.code),
  };
}

const content = await bundle('Whole bundle');
await bundle('Without XPath 3.1 and legacy encodings', ['fontoxpath', '@exodus/bytes']);
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
try {
  const page = await browser.newPage();
  await page.addScriptTag({ content });
  assert.deepEqual(await page.evaluate(inPage), {
    version1: '3',
    version31: '1+2',
    legacy: '中',
    streamed: true,
    lossless: "<r  a='2' />",
    fromDOM: true,
    toDOM: true,
    files: 'UNSUPPORTED_OPERATION',
  });
  console.log('The bundle works in Chromium.');
} finally {
  await browser.close();
}
