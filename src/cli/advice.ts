// The library's errors name the option that would cure them. These are the flags that stand for those options.
import type { Hint } from '../index.js';

const FROM_FOLDER = 'name the folder that holds it with --folder; nothing is fetched from a network';

/** The message, with the library's advice replaced by the command's, or left out where no flag would help. */
export function worded(message: string, hint: Hint | null | undefined): string {
  if (hint == null) return message;
  const advice = adviceOn(hint);
  return advice === null ? hint.problem : `${hint.problem}: ${advice}`;
}

export function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function adviceOn({ option, subject = '' }: Hint): string | null {
  switch (option) {
    case 'encoding':
      return 'name the right one with --encoding, such as windows-1252';
    case 'entityResolver':
    case 'resolver':
      return FROM_FOLDER;
    case 'validating':
      return 'name an XSD or RELAX NG schema with --schema';
    case 'namespaces':
      return `add --ns ${subject}=URI`;
    case 'xpathDefaultNamespace':
      return `add --ns ${shellWord(subject)}`;
    case 'bigint':
      return 'add "format": "bigint" to its schema';
    default:
      return null;
  }
}
