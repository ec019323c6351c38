/** An error that the specification defines. Its message begins with the code, as fontoxpath's do. */
export function failure(code: string, reason: string, cause?: unknown): Error {
  return new Error(`${code}: ${reason}`, { cause });
}
