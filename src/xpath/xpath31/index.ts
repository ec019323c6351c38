// All that the core may use of XPath 3.1. It loads on first use, as the part `xpath31`.
export { Program31 } from './query.js';
