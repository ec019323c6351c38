// Everything that the command prints, and its exit code.

const FAILURE = 1;
const BAD_USAGE = 2;

/** A place in a file, with the file named as the user typed it. */
export interface Place {
  readonly file: string;
  readonly line?: number | null;
  readonly column?: number | null;
}

/** Ends the command when its output is gone, and quietly if the reader merely stopped, as `head` does. */
export function watchOutput(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') fail({ file: 'dom4ts' }, `Cannot write the output: ${error.message}`);
    process.exit();
  });
  process.stderr.on('error', () => {});
}

/** Resolves when there is room for more, so that a slow reader slows the command and does not fill its memory. */
export async function print(output: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(output)) await new Promise((resolve) => process.stdout.once('drain', resolve));
}

export function warn(place: Place, message: string): void {
  tell(place, `warning: ${message}`);
}

export function fail(place: Place, message: string): void {
  tell(place, message);
  process.exitCode = FAILURE;
}

export function failUsage(message: string, command: string): void {
  tell({ file: 'dom4ts' }, `${message}\nRun "dom4ts ${command && `${command} `}--help" for usage.`);
  process.exitCode = BAD_USAGE;
}

function tell({ file, line, column }: Place, message: string): void {
  process.stderr.write(`${[file, line, column].filter((part) => part != null).join(':')}: ${message}\n`);
}
