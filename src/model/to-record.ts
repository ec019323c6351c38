/** A copy of `values` as a record. Where dom4j takes a `Map`, people pass one, and spreading that would lose it all. */
export function toRecord<Value>(values: Readonly<Record<string, Value>>): Record<string, Value> {
  return Symbol.iterator in Object(values)
    ? Object.fromEntries(values as unknown as Map<string, Value>)
    : { ...values };
}
