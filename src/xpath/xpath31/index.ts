// All that the core may use of XPath 3.1. It loads on first use, as the part `xpath31`.
export { Query31 } from './query.js';
export { checkSyntax31 } from './syntax.js';
