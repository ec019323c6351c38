// A stylesheet that is given as a tree. It runs through XPath's fn:transform, which compiles it on each call.
import type { Document, Element, EntityResolver } from '../../index.js';
import { rootOf } from '../../peers/plain-xml.js';
import { SAXReader } from '../../read/sax-reader.js';
import { XSLTException } from '../errors.js';
import type { TransformOptions } from '../options.js';
import { loadEngine, type Engine } from './engine.js';
import { engineText, uriOf, withoutBase, type Host, type MainModule } from './host.js';
import { parameterMap } from './parameters.js';
import { Program, type Results } from './program.js';
import { refuseJavaScript } from './untrusted.js';

const AS_XML = "'serialization-params': map { 'method': 'xml', 'indent': false(), 'encoding': 'UTF-8' }";
const AS_DECLARED = "'serialization-params': map {}";
/** A run that is to start at a template which is not there ends as soon as the stylesheet is compiled. */
const NO_START = "'initial-template': QName('urn:dom4ts', 'none')";
/** The errors for that template, and for a required parameter that is missing. */
const AFTER_COMPILING = ['XTDE0040', 'XTDE0050'];
const PRINCIPAL = 'output';

export async function loadSource(stylesheet: Document | Element, options: TransformOptions): Promise<SourceProgram> {
  rootOf(stylesheet, 'stylesheet');
  const main = { uri: uriOf(stylesheet, 'stylesheet'), text: engineText(stylesheet) };
  const tree = new SAXReader().read(main.text, stylesheet.getDocument()?.getName());
  if (!options.trusted) refuseJavaScript(tree);
  return new SourceProgram(await loadEngine(), main, tree, options);
}

class SourceProgram extends Program {
  /** What the resolver gave for the imports when the stylesheet was checked. */
  private readonly imports = new Map<string, ReturnType<EntityResolver>>();

  constructor(
    engine: Engine,
    private readonly module: MainModule,
    private readonly tree: Document,
    options: TransformOptions,
  ) {
    super(engine, module, options);
  }

  /** Reports static errors, and keeps the imported files for all later runs. */
  checked(): this {
    const { resolver } = this.options;
    const recording: EntityResolver = (publicId, systemId) =>
      this.imports.set(systemId, resolver!(publicId, systemId)).get(systemId);
    const options = { ...this.options, resolver: resolver && recording, onMessage: undefined };
    try {
      this.inHost(options, (host) => this.transform(host, new SAXReader().read('<none/>'), {}, NO_START));
    } catch (error) {
      if (!(error instanceof XSLTException && AFTER_COMPILING.includes(error.specCode!))) throw error;
    }
    return this;
  }

  protected override optionsFor(more: TransformOptions): TransformOptions {
    const options = super.optionsFor(more);
    if (this.imports.size === 0) return options;
    return { ...options, resolver: (publicId, id) => this.imports.get(id) ?? options.resolver?.(publicId, id) };
  }

  protected call(host: Host, source: Document | Element, { parameters }: TransformOptions, asXML: boolean): Results {
    const urisAndTexts = this.transform(host, source, parameters, asXML ? AS_XML : AS_DECLARED);
    const results: Results = { principal: '', others: new Map() };
    for (let i = 0; i < urisAndTexts.length; i += 2) {
      if (withoutBase(urisAndTexts[i]) === PRINCIPAL) results.principal = urisAndTexts[i + 1];
      else results.others.set(urisAndTexts[i], urisAndTexts[i + 1]);
    }
    return results;
  }

  /** Gives the URI and the text of each result in turn. */
  private transform(
    host: Host,
    source: Document | Element,
    parameters: TransformOptions['parameters'],
    option: string,
  ): string[] {
    const { expression, variables } = parameterMap(parameters, host);
    const xpath = `let $results := transform(map {
      'stylesheet-text': $text, 'stylesheet-base-uri': $base, 'stylesheet-params': ${expression},
      'source-node': $source, 'delivery-format': 'serialized', ${option}
    }) return map:keys($results) ! (string(), string($results(.)))`;
    const base = this.module.uri;
    const params = { ...variables, text: host.moduleText(this.tree, base), base, source: host.copy(source) };
    return this.engine.XPath.evaluate(xpath, null, { params, resultForm: 'array' }) as string[];
  }
}
