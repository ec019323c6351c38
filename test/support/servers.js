import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** Starts a server on a free local port until the test ends, and returns its URL. */
export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections?.());
  return `http://127.0.0.1:${server.address().port}/`;
}
