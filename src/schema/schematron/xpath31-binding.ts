// The query binding `xslt2`, and those after it: XPath 3.1.
import { isStored } from '../../model/stored.js';
import { HostedExpression } from '../../xpath31/hosted.js';
import { parse31, parseSequenceType } from '../../xpath31/syntax/parser.js';
import { stringsOf } from '../../xpath31/values/sequences.js';
import type { Query, QueryBinding } from './query-binding.js';
import { ONE_NODE, ScopeHost, keysOf, type TypedQuery } from './xpath31-host.js';
import { compilePattern } from './xpath31-patterns.js';

const FUNCTION_ITEMS = ['map', 'square-array', 'curly-array', 'function', 'reference'];

export const xpath31Binding: QueryBinding = {
  query(text, scope, as): Query & TypedQuery {
    const expr = parse31(text);
    if (FUNCTION_ITEMS.includes(expr.kind))
      throw scope.source.invalid('A map, array or function is not supported as the value of a whole expression');
    const expression = new HostedExpression(
      expr,
      text,
      new ScopeHost(scope, text),
      as == null ? null : parseSequenceType(as),
    );
    return {
      type: expression.type,
      value: (frame) => expression.value(frame),
      boolean: (frame) => expression.boolean(frame),
      text: (frame) => stringsOf(expression.value(frame)).join(' '),
      keys: (frame) => keysOf(expression.value(frame)),
      firstNode: (frame) => expression.value(frame).items.find(isStored) ?? null,
    };
  },

  pattern: compilePattern,

  constant: (node): TypedQuery => ({ type: ONE_NODE, value: () => ({ type: 'node', items: [node] }) }),
};
