// The keys of the data that stand for no declared element or attribute.
export const TYPE_KEY = '@xsi:type';
export const TEXT_KEY = '#text';
export const ANY_KEY = '#any';

/** Where a document says that its schema is. With the option `declarations`, each is kept as `@xsi:` and its name. */
export const LOCATION_HINTS = ['schemaLocation', 'noNamespaceSchemaLocation'];

/** The key of the namespace declaration for `prefix`, which is `''` for the default namespace. */
export function declarationKey(prefix: string): string {
  return prefix === '' ? '@xmlns' : `@xmlns:${prefix}`;
}

/** The inverse of `declarationKey`; `null` for any other key. */
export function declaredPrefix(key: string): string | null {
  return key === '@xmlns' ? '' : key.startsWith('@xmlns:') ? key.slice('@xmlns:'.length) : null;
}
