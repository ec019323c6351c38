import { DocumentException, SAXReader, type Bytes, type Document, type Element } from '../../index.js';
import { rootOf } from '../../peers/plain-xml.js';
import { compileOnly, loadEngine, withCompilation, withPlatform, type Compilation, type Engine } from './engine.js';
import { XSLTException } from '../errors.js';
import { fromSaxonError } from './errors.js';
import { Host, engineText, uriOf, withoutBase, type MainModule } from './host.js';
import type { TransformOptions } from '../options.js';
import { Output } from './output.js';
import { parameterMap } from './parameters.js';
import { refuseJavaScript } from './untrusted.js';

const AS_DECLARED = 'map {}';
const AS_XML = "map { 'method': 'xml', 'indent': false(), 'encoding': 'UTF-8' }";
const PRINCIPAL = 'output';

/** A stylesheet that is ready for any number of documents. The options of a call are added to those it was compiled with. */
export interface CompiledStylesheet {
  /** Gives the result as a tree. For text, HTML or several roots, use `transformToString`. */
  transform(document: Document | Element, options?: TransformOptions): Promise<Document>;
  /** Gives the result as `xsl:output` describes it: XML, HTML, JSON or text. */
  transformToString(document: Document | Element, options?: TransformOptions): Promise<string>;
  /** Gives the text of `transformToString` in the encoding that it declares, or that `xsl:output` names. */
  transformToBytes(document: Document | Element, options?: TransformOptions): Promise<Bytes>;
}

/** Compiles a stylesheet with all that it imports. Later changes to its tree or its files have no effect. */
export async function compileStylesheet(
  stylesheet: Document | Element,
  options: TransformOptions = {},
): Promise<CompiledStylesheet> {
  const program = await loadProgram(stylesheet, options);
  program.compile();
  return {
    transform: async (document, more) => program.toDocument(document, more),
    transformToString: async (document, more) => program.toText(document, more),
    transformToBytes: async (document, more) => program.output.encode(program.toText(document, more)),
  };
}

/** @internal */
export async function loadProgram(stylesheet: Document | Element, options: TransformOptions): Promise<Program> {
  rootOf(stylesheet, 'stylesheet');
  const main = { uri: uriOf(stylesheet, 'stylesheet'), text: engineText(stylesheet) };
  const tree = new SAXReader().read(main.text, stylesheet.getDocument()?.getName());
  if (!options.trusted) refuseJavaScript(tree);
  return new Program(await loadEngine(), main, tree, merged(options, {}));
}

interface Call {
  readonly text: string;
  readonly source: Document | Element;
  readonly serialization: string;
  readonly parameters?: TransformOptions['parameters'];
}

/** A stylesheet that is compiled on each run, by saxon-js's documented calls alone, until `compile` has succeeded. */
class Program {
  readonly output = new Output();
  private compilation: Compilation | null = null;

  constructor(
    private readonly engine: Engine,
    private readonly main: MainModule,
    private readonly tree: Document,
    private readonly options: TransformOptions,
  ) {}

  compile(): void {
    // Where compiling cannot be stopped halfway, the stylesheet runs, and nobody must hear of that.
    const host = this.host({ ...this.options, onMessage: undefined });
    const text = host.moduleText(this.tree, this.main.uri);
    const call = { text, source: new SAXReader().read('<none/>'), serialization: AS_DECLARED };
    this.compilation = this.runInHost(host, () => compileOnly(this.engine, () => this.call(host, call)));
  }

  toDocument(source: Document | Element, more: TransformOptions = {}): Document {
    return toTree(this.run(source, more, AS_XML));
  }

  toText(source: Document | Element, more: TransformOptions = {}): string {
    return this.run(source, more, AS_DECLARED);
  }

  private run(source: Document | Element, more: TransformOptions, serialization: string): string {
    rootOf(source, 'document');
    const { compilation, main } = this;
    const options = merged(this.options, more);
    const host = this.host(options);
    const text = compilation === null ? host.moduleText(this.tree, main.uri) : main.text;
    const task = (): string[] => this.call(host, { text, source, serialization, parameters: options.parameters });
    const urisAndTexts = this.runInHost(
      host,
      compilation === null ? task : () => withCompilation(this.engine, compilation, task),
    );
    return deliver(urisAndTexts, this.output, options);
  }

  private host(options: TransformOptions): Host {
    return new Host(this.engine, this.main, options, (module) => this.output.adapt(module));
  }

  /** Calls `fn:transform`, which gives the URI and the text of each result in turn. */
  private call(host: Host, { text, source, serialization, parameters }: Call): string[] {
    const { expression, variables } = parameterMap(parameters, host);
    const xpath = `let $results := transform(map {
      'stylesheet-text': $text, 'stylesheet-base-uri': $base, 'stylesheet-params': ${expression},
      'source-node': $source, 'delivery-format': 'serialized', 'serialization-params': ${serialization}
    }) return map:keys($results) ! (string(), string($results(.)))`;
    const params = { ...variables, text, base: this.main.uri, source: host.copy(source) };
    return this.engine.XPath.evaluate(xpath, null, { params, resultForm: 'array' }) as string[];
  }

  private runInHost<T>(host: Host, task: () => T): T {
    let result: T;
    try {
      result = withPlatform(this.engine, host.replacements(), task);
    } catch (cause) {
      host.finish();
      throw fromSaxonError(cause, host);
    }
    host.finish();
    return result;
  }
}

function merged(base: TransformOptions, more: TransformOptions): TransformOptions {
  const given = <T extends object>(object: T): Partial<T> =>
    Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as Partial<T>;
  return { ...base, ...given(more), parameters: { ...base.parameters, ...given(more.parameters ?? {}) } };
}

/** Hands over the secondary results, and returns the principal one. */
function deliver(urisAndTexts: readonly string[], output: Output, { onResultDocument }: TransformOptions): string {
  let principal = '';
  for (let i = 0; i < urisAndTexts.length; i += 2) {
    const uri = withoutBase(urisAndTexts[i]);
    const text = output.finish(urisAndTexts[i + 1]);
    if (uri === PRINCIPAL) {
      principal = text;
    } else if (onResultDocument === undefined) {
      const problem = `The stylesheet makes a second result, ${uri}`;
      const advice = 'pass { onResultDocument } to receive it';
      throw new XSLTException('TRANSFORM_FAILED', { problem, advice, option: 'onResultDocument' });
    } else {
      onResultDocument(uri, text, () => output.encode(text));
    }
  }
  return principal;
}

function toTree(text: string): Document {
  try {
    return new SAXReader().read(text);
  } catch (cause) {
    if (!(cause instanceof DocumentException) || cause.code === 'LIMIT_EXCEEDED') throw cause;
    const message = `The result of the stylesheet is not an XML document (${cause.reason}): use transformToString`;
    throw new XSLTException('NOT_A_DOCUMENT', message, { cause });
  }
}
