import { join } from 'node:path';
import ts from 'typescript';
import { PROJECT } from './helpers.js';

/** Type-checks files, given from the project's root. Returns the errors, and all the files that it read. */
export function compile(files, options) {
  const settings = { strict: true, noEmit: true, module: ts.ModuleKind.NodeNext, types: [], ...options };
  const program = ts.createProgram(
    files.map((file) => join(PROJECT, file)),
    settings,
  );
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
    return `${file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
  return { errors, files: program.getSourceFiles().map(({ fileName }) => fileName) };
}
