// Functions that take functions, and those on maps and arrays.
import { failure } from '../failure.js';
import { computed, scripted, type Family } from './definition.js';

const MAX_APPLIED = 16;
const APPLICATIONS = Array.from({ length: MAX_APPLIED + 1 }, (_, arity) => {
  const args = Array.from({ length: arity }, (_, i) => `$arguments(${i + 1})`);
  return `for $match in $size[. eq ${arity}] return $function(${args})`;
});

const POSITIONS = '1 to array:size($array)';

/** fontoxpath is lazy, and would pile the steps up until the stack overflows. A call of ours makes it take each. */
function fold(items: string, step: string): string {
  return `engine:fold-left(${items}, $zero, function($sum, $item) { (function($size) { ${step} })(own:taken(count($sum))) })`;
}

export const HIGHER_ORDER_FUNCTIONS: Family = {
  'for-each': scripted('$items, $action', 'for $item in $items return $action($item)'),
  filter: scripted('$items, $test', 'for $item in $items return if (own:verdict($test($item))) then $item else ()'),
  'fold-left': scripted('$items, $zero, $action', fold('$items', '$action($sum, $item)')),
  'fold-right': scripted('$items, $zero, $action', fold('reverse($items)', '$action($item, $sum)')),
  'array:fold-left': scripted('$array as array(*), $zero, $action', fold(POSITIONS, '$action($sum, $array($item))')),
  'for-each-pair': scripted(
    '$firsts, $seconds, $action',
    `let $a := array { $firsts }, $b := array { $seconds }
    return for $i in 1 to engine:min((array:size($a), array:size($b))) return $action($a($i), $b($i))`,
  ),
  apply: scripted(
    '$callee, $arguments as array(*)',
    `let $function := $callee, $size := own:checked-arity(array:size($arguments), function-arity($function))
    return (${APPLICATIONS})`,
  ),
  'array:fold-right': scripted(
    '$array as array(*), $zero, $action',
    fold(`reverse(${POSITIONS})`, '$action($array($item), $sum)'),
  ),
  'array:subarray': [
    scripted(
      '$array as array(*), $start as xs:integer',
      'array:subarray($array, $start, array:size($array) - $start + 1)',
    ),
    scripted(
      '$array as array(*), $start as xs:integer, $length as xs:integer',
      `array:for-each(array { $start to own:checked-end($start, $length, array:size($array)) }, function($i) { $array($i) })`,
    ),
  ],
  'map:find': scripted(
    '$input, $key as xs:anyAtomicType',
    `let $find := function($find, $items) {
      for $item in $items return
        if ($item instance of map(*))
        then (if (map:contains($item, $key)) then [$item($key)] else (), $find($find, $item?*))
        else if ($item instance of array(*)) then $find($find, $item?*)
        else ()
    } return array:join($find($find, $input))`,
  ),

  'own:taken': computed('integer -> boolean', () => true),
  'own:verdict': computed('boolean -> boolean', (verdict: boolean) => verdict),
  'own:checked-arity': computed('integer, integer -> integer', (given: number, arity: number) => {
    if (given !== arity)
      throw failure('FOAP0001', `apply() got ${given} argument(s) for a function that takes ${arity}`);
    if (given > MAX_APPLIED) throw failure('FOAP0001', `apply() passes at most ${MAX_APPLIED} arguments`);
    return given;
  }),
  'own:checked-end': computed('integer, integer, integer -> integer', (start: number, length: number, size: number) => {
    if (start >= 1 && length >= 0 && start + length <= size + 1) return start + length - 1;
    const code = length < 0 && start <= size + 1 ? 'FOAY0002' : 'FOAY0001';
    throw failure(code, `An array of ${size} has no ${length} member(s) from position ${start}`);
  }),
};
