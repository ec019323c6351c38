import { DocumentException } from '../../errors.js';
import type { Document, Element } from '../../index.js';
import { rootOf } from '../../peers/plain-xml.js';
import { SAXReader } from '../../read/sax-reader.js';
import { XSLTException } from '../errors.js';
import type { TransformOptions } from '../options.js';
import { withPlatform, type Engine } from './engine.js';
import { fromSaxonError } from './errors.js';
import { Host, withoutBase, type MainModule } from './host.js';
import { Output } from './output.js';

/** What one run made. */
export interface Results {
  principal: string;
  /** The text of each `xsl:result-document`, by URI. */
  readonly others: Map<string, string>;
}

/** A stylesheet on saxon-js, given as its source or as an exported file. */
export abstract class Program {
  readonly output = new Output();
  protected options: TransformOptions;

  constructor(
    protected readonly engine: Engine,
    private readonly main: MainModule | null,
    options: TransformOptions,
  ) {
    this.options = merged(options, {});
  }

  toDocument(source: Document | Element, more: TransformOptions = {}): Document {
    return toTree(this.run(source, more, true));
  }

  toText(source: Document | Element, more: TransformOptions = {}): string {
    return this.run(source, more, false);
  }

  /** `asXML` asks for plain XML, whatever `xsl:output` says. */
  protected abstract call(host: Host, source: Document | Element, options: TransformOptions, asXML: boolean): Results;

  protected optionsFor(more: TransformOptions): TransformOptions {
    return merged(this.options, more);
  }

  protected inHost<T>(options: TransformOptions, task: (host: Host) => T): T {
    const host = new Host(this.engine, this.main, options, (module) => this.output.adapt(module));
    let result: T;
    try {
      result = withPlatform(this.engine, host.replacements(), () => task(host));
    } catch (cause) {
      host.finish();
      throw fromSaxonError(cause, host);
    }
    host.finish();
    return result;
  }

  private run(source: Document | Element, more: TransformOptions, asXML: boolean): string {
    rootOf(source, 'document');
    const { output } = this;
    const options = this.optionsFor(more);
    const { principal, others } = this.inHost(options, (host) => this.call(host, source, options, asXML));
    for (const [uri, result] of others) {
      if (options.onResultDocument === undefined) {
        const problem = `The stylesheet makes a second result, ${withoutBase(uri)}`;
        const advice = 'pass { onResultDocument } to receive it';
        throw new XSLTException('TRANSFORM_FAILED', { problem, advice, option: 'onResultDocument' });
      }
      const text = output.finish(result);
      options.onResultDocument(withoutBase(uri), text, () => output.encode(text));
    }
    return output.finish(principal);
  }
}

function merged(base: TransformOptions, more: TransformOptions): TransformOptions {
  const given = <T extends object>(object: T): Partial<T> =>
    Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as Partial<T>;
  return { ...base, ...given(more), parameters: { ...base.parameters, ...given(more.parameters ?? {}) } };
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
