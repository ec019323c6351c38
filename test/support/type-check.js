import { join } from 'node:path';
import ts from 'typescript';
import { PROJECT } from './helpers.js';

/** The errors in these texts, compiled as if they were files in test/, where `dom4ts` names the built package. */
export function typeErrorsIn(texts) {
  const pathOf = (name) => join(PROJECT, 'test', name).replaceAll('\\', '/');
  const names = new Map(Object.keys(texts).map((name) => [pathOf(name), name]));
  const options = { strict: true, noEmit: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: ['node'] };
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => PROJECT;
  host.fileExists = (path) => names.has(path) || ts.sys.fileExists(path);
  host.readFile = (path) => (names.has(path) ? texts[names.get(path)] : ts.sys.readFile(path));
  return ts
    .getPreEmitDiagnostics(ts.createProgram([...names.keys()], options, host))
    .map(({ file, start, messageText }) => ({
      file: names.get(file?.fileName) ?? file?.fileName,
      line: file?.getLineAndCharacterOfPosition(start).line,
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
}
