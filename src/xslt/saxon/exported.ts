// A stylesheet that `xslt3 -export` has compiled. It runs through SaxonJS.transform, with no compiling.
import { illegalArgument } from '../../arguments.js';
import type { Document, Element } from '../../index.js';
import { XSLTException } from '../errors.js';
import type { TransformOptions } from '../options.js';
import { loadEngine, type Engine } from './engine.js';
import { NO_BASE, type Host } from './host.js';
import { parameterRecord } from './parameters.js';
import { Program, type Results } from './program.js';

export async function loadExport(given: unknown, options: TransformOptions): Promise<Program> {
  const exported = parseExport(given);
  if (!options.trusted) {
    const problem = 'An exported stylesheet cannot be checked for ways to run JavaScript';
    const advice = 'if you trust it, pass { trusted: true }';
    throw new XSLTException('UNTRUSTED_STYLESHEET', { problem, advice, option: 'trusted' });
  }
  return new ExportedProgram(await loadEngine(), exported, options);
}

/** The result is always an object of our own, so that neither the caller nor saxon-js can change the other's. */
function parseExport(given: unknown): object {
  try {
    const parsed: unknown = JSON.parse(typeof given === 'string' ? given : JSON.stringify(given));
    // The root of the compiled form names itself so.
    if ((parsed as { N?: unknown } | null)?.N === 'package') return parsed as object;
  } catch {
    // It is refused below, like any other value.
  }
  throw illegalArgument('The stylesheet', 'a document, an element, or the JSON that "xslt3 -export" makes', given);
}

class ExportedProgram extends Program {
  constructor(
    engine: Engine,
    private readonly exported: object,
    options: TransformOptions,
  ) {
    super(engine, null, options);
  }

  protected call(host: Host, source: Document | Element, { parameters }: TransformOptions, asXML: boolean): Results {
    const others = new Map<string, string>();
    const { principalResult } = this.engine.transform({
      stylesheetInternal: this.exported,
      stylesheetParams: parameterRecord(parameters, host, this.engine),
      sourceNode: host.copy(source),
      destination: 'serialized',
      baseOutputURI: NO_BASE,
      outputProperties: asXML ? { method: 'xml', indent: false, encoding: 'UTF-8' } : {},
      deliverResultDocument: () => ({
        destination: 'serialized',
        save: (uri: unknown, text: unknown) => void others.set(String(uri), String(text ?? '')),
      }),
    });
    return { principal: String(principalResult ?? ''), others };
  }
}
