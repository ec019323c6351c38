import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

function compile(files, options) {
  const settings = { strict: true, noEmit: true, module: ts.ModuleKind.NodeNext, types: [], ...options };
  const program = ts.createProgram(files.map(pathOf), settings);
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
    return `${file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
  return { errors, files: program.getSourceFiles().map(({ fileName }) => fileName) };
}

test('result types are inferred', () => {
  expect(compile(['inference.ts'], { skipLibCheck: true }).errors).toEqual([]);
});

test('the declarations need no types of Node, the DOM or a peer', () => {
  const entries = ['mapping', 'schema', 'xslt'].map((name) => `../../dist/${name}/index.d.ts`);
  const { errors, files } = compile(entries, { lib: ['lib.es2023.d.ts'] });
  expect(errors).toEqual([]);
  expect(files.filter((file) => /node_modules\/(?!typescript\/)/.test(file))).toEqual([]);
});
