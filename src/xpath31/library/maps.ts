// fontoxpath never finds a key that is a name, date, time or duration. For those, the keys are compared here.
import { quote } from '../../errors.js';
import { SpecError } from '../error.js';
import { textOf, type Atomic } from '../values/items.js';
import { inTypeScript, inXPath, type FunctionTable } from './implementation.js';
import { mapKeyOf } from './ordering.js';

const arePlain = (keys: string): string => `every $each in ${keys} satisfies ($each instance of xs:string
  or $each instance of xs:untypedAtomic or $each instance of xs:numeric or $each instance of xs:boolean)`;
const KEY = '$map as map(*), $key as xs:anyAtomicType';

/** `found` for each entry of `$map` whose key is one of `keys`, and `other` for the rest. */
const search = (keys: string, found: string, other = '()'): string =>
  `let $sought := ${keys} ! internal:key(.)
  return map:for-each($map, function($k, $v) { if (internal:key($k) = $sought) then ${found} else ${other} })`;

const get = inXPath(KEY, `if (${arePlain('$key')}) then fonto:map.get($map, $key) else ${search('$key', '$v')}`);

const merging = (options: string): string =>
  `let $merged := fonto:map.merge($maps${options})
  return if (${arePlain('map:keys($merged)')}) then $merged else
    let $keys := fonto:map.merge(map:keys($merged) ! map:entry(internal:key(.), .)),
      $values := fonto:map.merge(
        $maps ! map:for-each(., function($k, $v) { map:entry(internal:key($k), $v) })${options})
    return fonto:map.merge(map:for-each($values, function($k, $v) { map:entry(fonto:map.get($keys, $k), $v) }))`;

export function duplicateKey(key: string): Error {
  return new SpecError('XQDY0137', `The map has the key ${quote(key)} twice`);
}

export const MAP_FUNCTIONS: FunctionTable = {
  'map:get': get,
  'map:contains': inXPath(
    KEY,
    `if (${arePlain('$key')}) then fonto:map.contains($map, $key) else exists(${search('$key', '1')})`,
  ),
  'map:remove': inXPath(
    '$map as map(*), $keys as xs:anyAtomicType*',
    `if (${arePlain('$keys')}) then fonto:map.remove($map, $keys)
    else fonto:map.merge(${search('$keys', '()', 'map:entry($k, $v)')})`,
  ),
  'map:put': inXPath(
    `${KEY}, $value`,
    `fonto:map.put(if (${arePlain('$key')}) then $map else map:remove($map, $key), $key, $value)`,
  ),
  'map:merge': [inXPath('$maps', merging('')), inXPath('$maps, $options', merging(', $options'))],

  'internal:get': get,
  'internal:lookup': inXPath('$holders, $keys', 'for $holder in $holders, $key in $keys return $holder($key)'),
  'internal:key': inTypeScript('tagged-atomic -> string', mapKeyOf),
  'internal:distinct-keys': inTypeScript('tagged-atomic* -> boolean', (keys: Atomic[]) => {
    const seen = new Set<string>();
    for (const key of keys) if (seen.size === seen.add(mapKeyOf(key)).size) throw duplicateKey(textOf(key));
    return true;
  }),
};
