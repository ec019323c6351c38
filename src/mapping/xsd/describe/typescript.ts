// Prints the JSON Schema of a model as TypeScript. It names no global type, since one of the schema's could hide it.
import type { SchemaBinding } from '../schema-binding.js';
import { DOCUMENT_TYPE, DefinitionNames } from './definition-names.js';
import { inputDefinitions } from './input-types.js';
import { DECLARATION_KEYS, describe, referredName, type JSONSchema } from './json-schema.js';

const WIDTH = 100;
const INDENT = '  ';

export function printTypes(model: SchemaBinding, hasInput: boolean): string {
  const names = new DefinitionNames(model, hasInput);
  const { $defs = {}, ...document } = describe(model, names);
  const data = new Map([[DOCUMENT_TYPE, document], ...Object.entries($defs)]);
  const input = hasInput ? inputDefinitions(model, names, data) : [];
  const description = `What \`parse\` gives for a document${hasInput ? '' : ', and what `build` takes'}.`;
  data.set(DOCUMENT_TYPE, { ...document, description });
  return [...data, ...input].map(([name, schema]) => declaration(name, schema)).join('\n');
}

function declaration(name: string, schema: JSONSchema): string {
  const head = comment(schema.description, '');
  if (hasMembers(schema)) return `${head}export interface ${name} ${block(schema, '')}\n`;
  const choices = choicesOf(schema, INDENT);
  const line = `export type ${name} = ${choices.join(' | ')};`;
  if (choices.length === 1 || (line.length <= WIDTH && !line.includes('\n'))) return `${head}${line}\n`;
  return `${head}export type ${name} =${choices.map((choice) => `\n${INDENT}| ${choice}`).join('')};\n`;
}

/** The members of a union, or the one type. */
function choicesOf(schema: JSONSchema, indent: string): string[] {
  if (schema.anyOf) return [...new Set(schema.anyOf.flatMap((choice) => choicesOf(choice, indent)))];
  return schema.enum?.map(literal) ?? [single(schema, indent)];
}

function single(schema: JSONSchema, indent: string): string {
  if (schema.$ref) return referredName(schema.$ref);
  if (schema.allOf) return `(${schema.allOf.map((part) => single(part, indent)).join(' & ')})`;
  if (schema.not) return 'never';
  if (schema.type === 'array') {
    const items = choicesOf(schema.items!, indent);
    return items.length === 1 ? `${items[0]}[]` : `(${items.join(' | ')})[]`;
  }
  if (schema.type !== 'object') return schema.type === 'integer' ? 'number' : (schema.type ?? 'unknown');
  if (!hasMembers(schema)) {
    const others = schema.additionalProperties ? choicesOf(schema.additionalProperties, indent) : ['never'];
    return `{ [name: string]: ${others.join(' | ')} }`;
  }
  const lines = members(schema, indent);
  const line = `{ ${lines.join('; ')} }`;
  return line.length <= WIDTH && !line.includes('\n') ? line : block(schema, indent);
}

function hasMembers({ properties = {}, patternProperties }: JSONSchema): boolean {
  return Object.keys(properties).length > 0 || patternProperties !== undefined;
}

function block(schema: JSONSchema, indent: string): string {
  const inner = indent + INDENT;
  return `{\n${members(schema, inner)
    .map((member) => `${inner}${member};\n`)
    .join('')}${indent}}`;
}

function members({ properties = {}, required = [], patternProperties }: JSONSchema, indent: string): string[] {
  const needed = new Set(required);
  const named = Object.entries(properties).map(([key, schema]) => {
    const name = /^[A-Za-z_$][\w$]*$/.test(key) ? key : literal(key);
    const type = choicesOf(schema, indent).join(' | ');
    return `${comment(schema.description, indent)}${name}${needed.has(key) ? '' : '?'}: ${type}`;
  });
  if (patternProperties === undefined) return named;
  const declarations = '[declaration: `@xmlns${string}` | `@xsi:${string}Location`]: string';
  return [...named, DECLARATION_KEYS in patternProperties ? declarations : '[attribute: `@${string}`]: unknown'];
}

function literal(value: string | number | boolean): string {
  if (typeof value !== 'string') return String(value);
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\.|'/g, (it) => (it === '\\"' ? '"' : it === "'" ? "\\'" : it));
  return `'${escaped}'`;
}

/** It ends where the next line begins. */
function comment(text: string | undefined, indent: string): string {
  if (text === undefined) return '';
  const lines = text.replaceAll('*/', '*\\/').split('\n');
  if (lines.length === 1) return `/** ${lines[0]} */\n${indent}`;
  return `/**\n${lines.map((line) => `${indent} *${line && ' '}${line}\n`).join('')}${indent} */\n${indent}`;
}
