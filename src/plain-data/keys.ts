/** A place in the data; `''` is the whole value. It is spelled out only if a problem needs it. */
export type Key = string | ChildKey;

interface ChildKey {
  readonly parent: Key;
  readonly name: string | number;
  text: string | null;
}

/** The place of a property or item. */
export function childKey(parent: Key, name: string | number): Key {
  return { parent, name, text: null };
}

/** The place as JavaScript would write it, such as `orders[0].id`. */
export function spell(key: Key): string {
  const unspelled: ChildKey[] = [];
  let at = key;
  for (; typeof at !== 'string'; at = at.text ?? at.parent) if (at.text === null) unspelled.push(at);
  for (const each of unspelled.reverse()) at = each.text = joined(at, each.name);
  return at;
}

function joined(parent: string, name: string | number): string {
  if (typeof name === 'number') return `${parent}[${name}]`;
  if (!/^[A-Za-z_$][\w$]*$/.test(name)) return `${parent}[${JSON.stringify(name)}]`;
  return parent === '' ? name : `${parent}.${name}`;
}
