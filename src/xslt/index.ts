/**
 * XSLT 1.0 on the built-in {@link Transformer}, and XSLT 2.0 and 3.0 on the package `saxon-js`.
 *
 * @module dom4ts/xslt
 */
export { Transformer } from './builtin/transformer.js';
export { XSLTException, type XSLTCode } from './errors.js';
export type { ParameterValue, TransformerOptions, TransformOptions } from './options.js';
export { compileStylesheet, type CompiledStylesheet } from './saxon/stylesheet.js';
export { transform, transformToString } from './saxon/transform.js';
