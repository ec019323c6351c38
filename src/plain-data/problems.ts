import type { Hint } from '../errors.js';
import type { Node } from '../model/nodes.js';
import { MappingException, type MappingProblem, type MappingProblemCode } from './errors.js';
import { spell, type Key } from './keys.js';
import { NodePaths } from './node-paths.js';

/** Stands for a value whose problem has been noted. */
export const FAILED = Symbol('failed');
export type Failed = typeof FAILED;

// Past this many, a message helps no one; `problems` still has them all.
const LISTED = 100;

/** Collects the problems of one `parse` or `build`. */
export class Problems {
  readonly found: MappingProblem[] = [];
  private readonly paths = new NodePaths();

  get count(): number {
    return this.found.length;
  }

  add(code: MappingProblemCode, message: string | Hint, key: Key, node: Node | null): Failed {
    // An attribute that the DTD supplied has no location of its own.
    const { line = null, column = null } = node?.getLocation() ?? node?.getParent()?.getLocation() ?? {};
    const words =
      typeof message === 'string' ? { message } : { message: `${message.problem}: ${message.advice}`, hint: message };
    this.found.push({ code, ...words, key: spell(key), node, path: node && this.paths.of(node), line, column });
    return FAILED;
  }

  throwIfAny(code: 'MAPPING_FAILED' | 'BUILD_FAILED'): void {
    const { count } = this;
    if (count === 0) return;
    const subject = code === 'MAPPING_FAILED' ? 'XML' : 'value';
    const lines = this.found.slice(0, LISTED).map(describe);
    if (count > LISTED) lines.push(`and ${count - LISTED} more, which the error's problems property lists`);
    const heading = `The ${subject} does not fit the mapping (${count} ${count === 1 ? 'problem' : 'problems'}):`;
    throw new MappingException(code, [heading, ...lines].join('\n  '), this.found);
  }
}

function describe({ key, message, path, line }: MappingProblem): string {
  const place = path === null ? '' : ` (${path}${line === null ? '' : `, line ${line}`})`;
  return `${key === '' ? '' : `${key}: `}${message}${place}`;
}
