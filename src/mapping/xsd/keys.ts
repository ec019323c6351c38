// The keys of the data that stand for no declared element or attribute.
export const TYPE_KEY = '@xsi:type';
export const TEXT_KEY = '#text';
export const CONTENT_KEY = '#content';
export const ANY_KEY = '#any';
