// Functions that take functions, and those on maps and arrays.
import { SpecError } from '../error.js';
import { inTypeScript, inXPath, type FunctionTable } from './implementation.js';

const MAX_APPLIED = 16;
const APPLICATIONS = Array.from({ length: MAX_APPLIED + 1 }, (_, arity) => {
  const args = Array.from({ length: arity }, (_, i) => `$arguments(${i + 1})`);
  return `for $match in $size[. eq ${arity}] return $function(${args})`;
});

const POSITIONS = '1 to array:size($array)';

/** fontoxpath is lazy, and would pile the steps up until the stack overflows. A call of ours makes it take each. */
function fold(items: string, step: string): string {
  return `fonto:fold-left(${items}, $zero,
    function($sum, $item) { (function($size) { ${step} })(internal:taken(count($sum))) })`;
}

export const HIGHER_ORDER_FUNCTIONS: FunctionTable = {
  'for-each': inXPath('$items, $action', 'for $item in $items return $action($item)'),
  filter: inXPath('$items, $test', 'for $item in $items return if (internal:verdict($test($item))) then $item else ()'),
  'fold-left': inXPath('$items, $zero, $action', fold('$items', '$action($sum, $item)')),
  'fold-right': inXPath('$items, $zero, $action', fold('reverse($items)', '$action($item, $sum)')),
  'array:fold-left': inXPath('$array as array(*), $zero, $action', fold(POSITIONS, '$action($sum, $array($item))')),
  'for-each-pair': inXPath(
    '$firsts, $seconds, $action',
    `let $a := array { $firsts }, $b := array { $seconds }
    return for $i in 1 to fonto:min((array:size($a), array:size($b))) return $action($a($i), $b($i))`,
  ),
  apply: inXPath(
    '$callee, $arguments as array(*)',
    `let $function := $callee, $size := internal:checked-arity(array:size($arguments), function-arity($function))
    return (${APPLICATIONS})`,
  ),
  'array:fold-right': inXPath(
    '$array as array(*), $zero, $action',
    fold(`reverse(${POSITIONS})`, '$action($array($item), $sum)'),
  ),
  'array:subarray': [
    inXPath(
      '$array as array(*), $start as xs:integer',
      'array:subarray($array, $start, array:size($array) - $start + 1)',
    ),
    inXPath(
      '$array as array(*), $start as xs:integer, $length as xs:integer',
      `array:for-each(array { $start to internal:checked-end($start, $length, array:size($array)) },
        function($i) { $array($i) })`,
    ),
  ],
  'map:find': inXPath(
    '$input, $key as xs:anyAtomicType',
    `let $find := function($find, $items) {
      for $item in $items return
        if ($item instance of map(*))
        then (if (map:contains($item, $key)) then [$item($key)] else (), $find($find, $item?*))
        else if ($item instance of array(*)) then $find($find, $item?*)
        else ()
    } return array:join($find($find, $input))`,
  ),

  'internal:taken': inTypeScript('integer -> boolean', () => true),
  'internal:verdict': inTypeScript('boolean -> boolean', (verdict: boolean) => verdict),
  'internal:checked-arity': inTypeScript('integer, integer -> integer', (given: number, arity: number) => {
    if (given !== arity)
      throw new SpecError('FOAP0001', `apply() got ${given} argument(s) for a function that takes ${arity}`);
    if (given > MAX_APPLIED) throw new SpecError('FOAP0001', `apply() passes at most ${MAX_APPLIED} arguments`);
    return given;
  }),
  'internal:checked-end': inTypeScript(
    'integer, integer, integer -> integer',
    (start: number, length: number, size: number) => {
      if (start >= 1 && length >= 0 && start + length <= size + 1) return start + length - 1;
      const code = length < 0 && start <= size + 1 ? 'FOAY0002' : 'FOAY0001';
      throw new SpecError(code, `An array of ${size} has no ${length} member(s) from position ${start}`);
    },
  ),
};
