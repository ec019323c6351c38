/** The code of an error from the operating system, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string {
  return (error as { code?: string } | null)?.code ?? '';
}
