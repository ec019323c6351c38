import type { Element } from '../../../model/nodes.js';
import type { StoredNode } from '../../../model/stored.js';
import type { Evaluation } from '../../evaluation.js';
import { FN } from '../../syntax/ast.js';
import type { Item } from '../../values/items.js';
import { inTypeScript, type FunctionTable } from '../implementation.js';
import { Options } from '../options.js';
import { newRoot } from '../xml.js';
import { buildFromJson, type JsonRules } from './reader.js';
import { xmlToJson } from './writer.js';

const INVALID_OPTION = 'FOJS0005';

function rulesOf(given: Item | undefined, duplicates: readonly JsonRules['duplicates'][]): JsonRules {
  const options = new Options(given, INVALID_OPTION);
  options.refuse('fallback');
  if (duplicates.includes('retain') && options.flag('validate', false)) options.refuse('validate');
  // The specification lets `liberal` accept no more than JSON.
  options.flag('liberal', false);
  return { escapes: options.flag('escape', false), duplicates: options.choice('duplicates', duplicates) };
}

function parseJson(json: string, options: Item | undefined): unknown {
  return buildFromJson<unknown>(
    json,
    rulesOf(options, ['use-first', 'use-last', 'reject']),
    (kind, text, key, parent) => {
      const value = kind === 'map' ? new Map() : kind === 'array' ? [] : kind === 'string' ? text : JSON.parse(text);
      if (parent instanceof Map) parent.set(key, value);
      else (parent as unknown[] | null)?.push(value);
      return value;
    },
  );
}

function jsonToXml(json: string, options: Item | undefined, run: Evaluation): unknown {
  const rules = rulesOf(options, ['retain', 'use-first', 'reject']);
  const root = buildFromJson<Element>(json, rules, (kind, text, key, parent) => {
    const element = parent === null ? newRoot(kind, FN, run) : parent.addElement(kind, FN);
    if (key !== null) element.addAttribute('key', key);
    if (rules.escapes && key?.includes('\\')) element.addAttribute('escaped-key', 'true');
    if (rules.escapes && kind === 'string' && text.includes('\\')) element.addAttribute('escaped', 'true');
    return kind === 'map' || kind === 'array' || kind === 'null' || text === '' ? element : element.addText(text);
  });
  return root.getDocument();
}

export const JSON_FUNCTIONS: FunctionTable = {
  'parse-json': inTypeScript('string?, tagged= -> json?', (json?: string, options?: Item) =>
    json === undefined ? json : (parseJson(json, options) ?? undefined),
  ),
  'json-to-xml': inTypeScript('string?, tagged= -> node?', function (json?: string, options?: Item) {
    return json === undefined ? json : jsonToXml(json, options, this);
  }),
  'xml-to-json': inTypeScript(
    'node?, tagged= -> string?',
    (node?: StoredNode, options?: Item) =>
      node && xmlToJson(node, new Options(options, INVALID_OPTION).flag('indent', false)),
  ),
};
