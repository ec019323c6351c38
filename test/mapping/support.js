import { SAXReader } from 'dom4ts';

export const read = (xml, systemId) => new SAXReader({ trackLocations: true }).read(xml, systemId);

/** The error that `action` must throw. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}
