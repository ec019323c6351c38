/**
 * XSLT 3.0, which also runs stylesheets written for 1.0 and 2.0. It needs the package `saxon-js`.
 *
 * @module dom4ts/xslt
 */
export { XSLTException, type XSLTCode } from './errors.js';
export type { ParameterValue, TransformOptions } from './options.js';
export { compileStylesheet, type CompiledStylesheet } from './saxon/stylesheet.js';
export { transform, transformToString } from './saxon/transform.js';
