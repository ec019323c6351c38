import { mkdir, readFile } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { replaceFile } from '../../files/replace-file.js';
import { DocumentHelper, type Document, type Element, type EntityResolver } from '../../index.js';
import type { Command } from '../command.js';
import { Input } from '../input/input.js';
import { UsageError, loading } from '../output/failures.js';
import { print, tell } from '../output/terminal.js';

export const transform: Command = {
  summary: 'Apply an XSLT stylesheet',
  operands: ['SHEET'],
  flags: ['param', 'engine', 'results', 'trusted', 'lenient'],
  example: 'dom4ts transform report.xsl --param year=2024 orders.xml',
  async prepare([path], { param = [], engine, results, trusted, folder }) {
    if (engine !== undefined && engine !== 'builtin' && engine !== 'saxon') {
      throw new UsageError(`--engine takes builtin or saxon, not "${engine}"`);
    }
    const given = param.map(parameterOf);
    const sheet = new Input(path, { folder });
    const besideSheet = sheet.parts();
    const stylesheet = await loading(sheet, async () => {
      const { Transformer, XSLTException, compileStylesheet } = await import('../../xslt/index.js');
      const options = { resolver: besideSheet, parameters: Object.fromEntries(given), trusted };
      if (path.endsWith('.json') && engine !== 'builtin')
        return compileStylesheet(await readFile(path, 'utf8'), options);
      const document = await sheet.read({ trackLocations: true, entityResolver: besideSheet });
      if (engine === 'builtin') return new Transformer(document, options);
      try {
        const parameters = Object.fromEntries(given.map(([name, text]) => [name, valueFor(document, name, text)]));
        return await compileStylesheet(document, { ...options, parameters });
      } catch (error) {
        if (engine === 'saxon' || !(error instanceof XSLTException && error.code === 'MISSING_PEER')) throw error;
        return new Transformer(document, options);
      }
    });
    return async (input) => {
      const besideInput = input.nearbyFiles();
      const resolver: EntityResolver = (...ids) => besideSheet?.(...ids) ?? besideInput?.(...ids);
      const files = new Map<string, Uint8Array>();
      const output = await stylesheet.transformToBytes(await input.read(), {
        resolver,
        onMessage: (message) => tell({ file: input.name }, message),
        onResultDocument:
          results === undefined ? undefined : (uri, _text, toBytes) => files.set(pathInside(results, uri), toBytes()),
      });
      for (const [file, bytes] of files) {
        await mkdir(dirname(file), { recursive: true });
        await replaceFile(file, bytes);
      }
      await print(output);
    };
  },
};

function parameterOf(argument: string): [string, string] {
  // A name in a namespace is Q{uri}name, and the URI may hold "=".
  const parts = /^((?:Q\{[^}]*\})?[^={]+)=(.*)$/s.exec(argument);
  if (parts === null) throw new UsageError(`--param takes NAME=VALUE, not "${argument}"`);
  return [parts[1], parts[2]];
}

/** A string does not fit `as="xs:integer"`, but the text of an element is converted to any atomic type. */
function valueFor(stylesheet: Document, name: string, text: string): string | Element {
  const declaration = "/*/*[local-name() = 'param'][@name = $name][contains(@as, ':')]";
  const isTyped = stylesheet.booleanValueOf(declaration, { variables: { name } });
  return isTyped ? DocumentHelper.createElement('value').addText(text) : text;
}

function pathInside(folder: string, uri: string): string {
  const path = resolve(folder, decodeURI(uri));
  const inner = relative(folder, path);
  if (!/^[a-z][a-z\d+.-]+:/i.test(uri) && inner.split(sep)[0] !== '..' && !isAbsolute(inner)) return path;
  throw new Error(`The result ${uri} would lie outside the folder ${folder}`);
}
