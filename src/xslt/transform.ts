import { DocumentException, IllegalArgumentException, SAXReader, XMLException } from '../index.js';
import { isDocument, isElement, type Document, type Element } from '../index.js';
import { loadEngine, withPlatform } from './engine.js';
import { XSLTException } from './errors.js';
import { Host, withoutBase } from './host.js';
import type { TransformOptions } from './options.js';
import { parameterMap } from './parameters.js';

const AS_DECLARED = 'map {}';
const AS_XML = "map { 'method': 'xml', 'indent': false(), 'encoding': 'UTF-8' }";
const PRINCIPAL = 'output';

/** Applies a stylesheet, and gives the result as a tree. For text, HTML or several roots, use {@link transformToString}. */
export async function transform(
  document: Document | Element,
  stylesheet: Document | Element,
  options: TransformOptions = {},
): Promise<Document> {
  const text = await run(document, stylesheet, options, AS_XML);
  try {
    return new SAXReader().read(text);
  } catch (cause) {
    if (!(cause instanceof DocumentException) || cause.code === 'LIMIT_EXCEEDED') throw cause;
    const message = `The result of the stylesheet is not an XML document (${cause.reason}): use transformToString`;
    throw new XSLTException('NOT_A_DOCUMENT', message, { cause });
  }
}

/** Applies a stylesheet, and gives the result as its `xsl:output` describes: XML, HTML, JSON or text. */
export function transformToString(
  document: Document | Element,
  stylesheet: Document | Element,
  options: TransformOptions = {},
): Promise<string> {
  return run(document, stylesheet, options, AS_DECLARED);
}

async function run(
  document: Document | Element,
  stylesheet: Document | Element,
  options: TransformOptions,
  serialization: string,
): Promise<string> {
  checkTree(document, 'document');
  checkTree(stylesheet, 'stylesheet');
  const engine = await loadEngine();
  const host = new Host(engine, stylesheet, options);
  const { expression, variables } = parameterMap(options.parameters, host);
  const call = `let $results := transform(map {
    'stylesheet-text': $stylesheet, 'stylesheet-base-uri': $base, 'stylesheet-params': ${expression},
    'source-node': $source, 'delivery-format': 'serialized', 'serialization-params': ${serialization}
  }) return map:keys($results) ! (string(), string($results(.)))`;
  let urisAndTexts: string[];
  try {
    const params = {
      ...variables,
      stylesheet: host.stylesheetText,
      base: host.stylesheetURI,
      source: host.copy(document),
    };
    const evaluate = (): unknown => engine.XPath.evaluate(call, null, { params, resultForm: 'array' });
    urisAndTexts = withPlatform(engine, host.replacements(), evaluate) as string[];
  } catch (cause) {
    host.finish();
    throw explain(cause, host);
  }
  host.finish();
  return deliver(urisAndTexts, options);
}

/** Hands over the secondary results, and returns the principal one. */
function deliver(urisAndTexts: readonly string[], { onResultDocument }: TransformOptions): string {
  let principal = '';
  for (let i = 0; i < urisAndTexts.length; i += 2) {
    const uri = withoutBase(urisAndTexts[i]);
    if (uri === PRINCIPAL) {
      principal = urisAndTexts[i + 1];
    } else if (onResultDocument === undefined) {
      const problem = `The stylesheet makes a second result, ${uri}`;
      const advice = 'pass { onResultDocument } to receive it';
      throw new XSLTException('TRANSFORM_FAILED', { problem, advice, option: 'onResultDocument' });
    } else {
      onResultDocument(uri, urisAndTexts[i + 1]);
    }
  }
  return principal;
}

function explain(cause: unknown, host: Host): XMLException {
  if (cause instanceof XMLException) return cause;
  const { message = String(cause), code, xsltModule, xsltLineNr } = Object(cause) as Record<string, unknown>;
  const reason = String(message);
  for (const [uri, failure] of [...host.failures].reverse()) {
    if (reason.includes(uri) || reason.includes(failure.message)) return failure;
  }
  if (/Maximum call stack/.test(reason)) {
    const advice = 'look for a template that never stops calling itself, or transform a document that is less deep';
    return new XSLTException('TRANSFORM_FAILED', `saxon-js ran out of stack: ${advice}`, { cause });
  }
  const specCode = code == null ? null : String(code).replace(/^.*[}:]/, '');
  const isStatic = /^(XTSE|XPST|XQST)/.test(specCode ?? '');
  const kind = isStatic ? 'INVALID_STYLESHEET' : specCode === 'XTMM9000' ? 'TERMINATED' : 'TRANSFORM_FAILED';
  // For a static error, the place is one in saxon-js's own compiler.
  const place = isStatic || !xsltModule ? null : `${xsltModule}, near line ${xsltLineNr}`;
  const details = [specCode, place].filter(Boolean).join(', ');
  const text = `The stylesheet ${isStatic ? 'is not valid' : 'failed'}: ${withoutBase(reason)}${details && ` (${details})`}`;
  return new XSLTException(kind, text.replaceAll('dom4ts-no-base/', ''), { cause, specCode });
}

function checkTree(node: unknown, what: string): void {
  if (isElement(isDocument(node) ? node.getRootElement() : node)) return;
  const message = `The ${what} must be an element or a document with a root, such as await new SAXReader().readFile(path)`;
  throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
}
