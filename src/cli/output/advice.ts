// Puts errors in a shell user's terms. The library's errors name the option that would cure them, and here are the
// flags that stand for those options.
import { getSystemErrorMap } from 'node:util';
import { isElement, type Hint, type Node } from '../../index.js';

export const FROM_FOLDER = 'name the folder that holds it with --folder; nothing is fetched from a network';
const XMLNS_ADVICE = 'a declaration is no attribute; add one with set --create, or change one with rename --namespace';

/** The message, with the library's advice replaced by the command's, or left out where no flag would help. */
export function withFlagAdvice(message: string, hint: Hint | null | undefined, node: Node | null = null): string {
  if (hint == null) return message;
  const advice = adviceOn(hint, node);
  return advice === null ? hint.problem : `${hint.problem}: ${advice}`;
}

/** The flag that makes plain names mean `uri`. `-N` does so only for the default namespace of the root above `node`. */
export function namespaceAdvice(uri: string, node: Node | null): string {
  const flag = `--ns '${uri.replaceAll("'", "'\\''")}'`;
  const root = node?.getDocument()?.getRootElement() ?? node?.selectSingleNode('ancestor-or-self::*[last()]');
  return isElement(root) && root.getNamespaceForPrefix('')?.getURI() === uri ? `add -N, or ${flag}` : `add ${flag}`;
}

function adviceOn({ option, subject = '' }: Hint, node: Node | null): string | null {
  switch (option) {
    case 'encoding':
      return `name the right one with --encoding${subject && `, such as ${subject}`}`;
    case 'entityResolver':
    case 'resolver':
      return FROM_FOLDER;
    case 'validating':
      return 'name an XSD or RELAX NG schema with --schema';
    case 'namespaces':
      return subject === 'xmlns' ? XMLNS_ADVICE : `add --ns ${subject}=URI`;
    case 'xpathDefaultNamespace':
      return namespaceAdvice(subject, node);
    case 'root':
      return 'name a root element with --root';
    case 'bigint':
      return 'add "format": "bigint" to its schema';
    case 'numbers':
      return 'add --numbers string';
    case 'declarations':
      return 'add --exact';
    case 'lenient':
      return 'to read it all the same, add --lenient';
    case 'trusted':
      return 'if you trust it, add --trusted';
    case 'onResultDocument':
      return 'name a folder for it with --results';
    default:
      return null;
  }
}

/** Node's message for a failed system call adds the code, the call and the path to the system's own words. */
export function withPlainCause(message: string, error: unknown): string {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    const { errno } = cause as NodeJS.ErrnoException;
    const [, words] = (errno !== undefined && getSystemErrorMap().get(errno)) || [];
    if (words !== undefined) return message.replace(cause.message, words);
  }
  return message;
}
