// Shortens the names of the core's internal members in the modules for bundlers. A minifier cannot, since it does not
// know who else uses a name, and dom4ts/core would not fit its size otherwise. `npm run test:esm` tests the result.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { parseAst } from 'rolldown/parseAst';

const DECLARES_MEMBER = /^(Method|Property)Definition$|^TS(Method|Property)Signature$|^TSParameterProperty$/;
const MEMBER_IN_TYPES =
  /^[ \t]*(?:(?:readonly|static|[gs]et|abstract|protected|private|export|function|const) )*([a-z]\w*)\??[:(<;]/gim;

const read = (file) => readFileSync(file, 'utf8');
const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => pattern.test(file))
    .map((file) => join(folder, file));

/** Rewrites dist/esm. The other entry points handle foreign data by name, so they and their names stay as they are. */
export async function shortenNames(coreSources) {
  const mangleCache = shortNames(filesIn('src', /^(?!cli).*(?<!\.d)\.c?ts$/), coreSources);
  await build({
    entryPoints: filesIn('dist/esm', /^(?!mapping|schema|xslt).*\.js$/),
    outdir: 'dist/esm',
    allowOverwrite: true,
    mangleProps: new RegExp(`^(${Object.keys(mangleCache).join('|')})$`),
    mangleQuoted: true,
    mangleCache,
  });
}

function shortNames(sources, coreSources) {
  const taken = new Set(foreignNames());
  const declared = new Set();
  const uses = new Map();
  for (const file of sources) {
    const isCore = coreSources.includes(file);
    const isLeftAlone = /^src.(mapping|schema|xslt)/.test(file);
    const program = parseAst(read(file), { lang: 'ts' });
    // A string, or the key of a table, may name a member when the program runs.
    for (const key of tableKeysOf(program)) taken.add(key);
    visit(program, ({ type, key, parameter, property, value }, parent) => {
      if (type === 'Literal' && parent.operator !== 'in' && parent.type !== 'TSLiteralType') taken.add(value);
      if (type === 'MemberExpression') uses.set(property.name, (uses.get(property.name) ?? 0) + Number(isCore));
      if (type === 'MemberExpression' && isLeftAlone) taken.add(property.name);
      if (type === 'Property' && isLeftAlone) taken.add(key.name);
      if (isCore && DECLARES_MEMBER.test(type)) declared.add((key ?? parameter.left ?? parameter).name);
    });
  }
  const names = [...declared].filter((name) => name !== undefined && uses.has(name) && !taken.has(name));
  const isFree = (name) => !taken.has(name) && !uses.has(name) && !declared.has(name);
  // The fields of nodes get names such as `_A`, so as not to meet those of a user's subclass.
  const fields = spellings('_', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', isFree);
  const others = spellings('', 'etnrisoaulchdfpmgbvywxkjqz', isFree);
  names.sort((a, b) => uses.get(b) - uses.get(a));
  return Object.fromEntries(names.map((name) => [name, (name.startsWith('_') ? fields : others).next().value]));
}

/** The names that users, the platform or a dependency know. */
function foreignNames() {
  const types = [
    ...filesIn('dist', /\.d\.cts$/),
    ...filesIn('node_modules/typescript/lib', /^lib\.(es|dom).*\.d\.ts$/),
    ...['@types/node', '@exodus/bytes', 'fontoxpath'].flatMap((name) => filesIn(`node_modules/${name}`, /\.d\.ts$/)),
  ];
  const members = types.flatMap((file) => Array.from(read(file).matchAll(MEMBER_IN_TYPES), ([, name]) => name));
  // The tokenizer also uses what saxes keeps private.
  return [...members, ...read('node_modules/saxes/saxes.js').match(/(?<=\.)\w+|\w+(?=:)/g)];
}

function tableKeysOf(program) {
  const constants = program.body.flatMap((statement) => (statement.declaration ?? statement).declarations ?? []);
  const values = constants.flatMap(({ init }) => [init, init?.expression, ...(init?.arguments ?? [])]);
  return values.flatMap((value) => value?.properties ?? []).map(({ key }) => key?.name);
}

function visit(node, see, parent = null) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type !== undefined) see(node, parent);
  for (const key in node) visit(node[key], see, node);
}

function* spellings(prefix, letters, isFree) {
  const stems = [prefix];
  for (const stem of stems) {
    const longer = Array.from(letters, (letter) => stem + letter);
    stems.push(...longer);
    yield* longer.filter(isFree);
  }
}
