import { SAXReader } from 'dom4ts';

export const read = (xml, systemId) => new SAXReader({ trackLocations: true }).read(xml, systemId);

/** The error that `action` must throw. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

/** The code and key of each problem in the error that `action` must throw. */
export const problemsOf = (action) => failure(action).problems.map(({ code, key }) => `${code} ${key}`);

/** TypeScript's complaints about modules that exist only as text. */
export async function typeErrors(sources) {
  const { default: ts } = await import('typescript');
  const options = { strict: true, noEmit: true, types: [], lib: ['lib.es5.d.ts'] };
  const host = ts.createCompilerHost(options);
  const fromDisk = host.getSourceFile;
  host.getSourceFile = (name, version) =>
    name in sources ? ts.createSourceFile(name, sources[name], version) : fromDisk(name, version);
  const program = ts.createProgram(Object.keys(sources), options, host);
  return Object.keys(sources)
    .flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)))
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
}
