// fontoxpath never finds a key that is a name, date, time or duration. For those, the keys are compared here.
import { quote } from '../../errors.js';
import { failure } from '../failure.js';
import { textOf, type Atom } from '../values/descriptions.js';
import { mapKeyOf } from './comparing.js';
import { computed, scripted, type Family } from './definition.js';

const arePlain = (keys: string): string => `every $each in ${keys} satisfies ($each instance of xs:string
  or $each instance of xs:untypedAtomic or $each instance of xs:numeric or $each instance of xs:boolean)`;
const KEY = '$map as map(*), $key as xs:anyAtomicType';

/** `found` for each entry of `$map` whose key is one of `keys`, and `other` for the rest. */
const search = (keys: string, found: string, other = '()'): string =>
  `let $sought := ${keys} ! own:key(.)
  return map:for-each($map, function($k, $v) { if (own:key($k) = $sought) then ${found} else ${other} })`;

const get = scripted(KEY, `if (${arePlain('$key')}) then engine:map.get($map, $key) else ${search('$key', '$v')}`);

const merging = (options: string): string =>
  `let $merged := engine:map.merge($maps${options})
  return if (${arePlain('map:keys($merged)')}) then $merged else
    let $keys := engine:map.merge(map:keys($merged) ! map:entry(own:key(.), .)),
      $values := engine:map.merge($maps ! map:for-each(., function($k, $v) { map:entry(own:key($k), $v) })${options})
    return engine:map.merge(map:for-each($values, function($k, $v) { map:entry(engine:map.get($keys, $k), $v) }))`;

export function duplicateKey(key: string): Error {
  return failure('XQDY0137', `The map has the key ${quote(key)} twice`);
}

export const MAP_FUNCTIONS: Family = {
  'map:get': get,
  'map:contains': scripted(
    KEY,
    `if (${arePlain('$key')}) then engine:map.contains($map, $key) else exists(${search('$key', '1')})`,
  ),
  'map:remove': scripted(
    '$map as map(*), $keys as xs:anyAtomicType*',
    `if (${arePlain('$keys')}) then engine:map.remove($map, $keys)
    else engine:map.merge(${search('$keys', '()', 'map:entry($k, $v)')})`,
  ),
  'map:put': scripted(
    `${KEY}, $value`,
    `engine:map.put(if (${arePlain('$key')}) then $map else map:remove($map, $key), $key, $value)`,
  ),
  'map:merge': [scripted('$maps', merging('')), scripted('$maps, $options', merging(', $options'))],

  'own:get': get,
  'own:lookup': scripted('$holders, $keys', 'for $holder in $holders, $key in $keys return $holder($key)'),
  'own:key': computed('described-atom -> string', mapKeyOf),
  'own:distinct-keys': computed('described-atom* -> boolean', (keys: Atom[]) => {
    const seen = new Set<string>();
    for (const key of keys) if (seen.size === seen.add(mapKeyOf(key)).size) throw duplicateKey(textOf(key));
    return true;
  }),
};
