// What the entry points that run an outside engine say alike.
import { messageOf, type Hint } from '../errors.js';
import type { Node } from '../model/nodes.js';
import type { EntityResolver } from '../read/settings.js';

type Program = 'schema' | 'stylesheet';

export function missingPeer(entry: string, peer: string): string {
  return `${entry} could not load the package ${peer}: run "npm install ${peer}"`;
}

export function declined(program: Program, systemId: string, resolver: EntityResolver | null | undefined): Hint {
  const advice = resolver
    ? 'the resolver does not supply it; put a copy where the resolver looks, and refer to that'
    : 'pass { resolver: folderResolver(folder) }';
  return { problem: `The ${program} needs ${systemId}, which was not loaded`, advice, option: 'resolver' };
}

export function loadFailed(program: Program, systemId: string, cause: unknown): string {
  return `The ${program} needs ${systemId}, which could not be loaded: ${messageOf(cause)}`;
}

/** The node's file, and its line or else its path. */
export function placeOf(node: Node): string {
  const line = (node.getLocation() ?? node.getParent()?.getLocation())?.line;
  return [node.getDocument()?.getName(), line === undefined ? node.getPath() : `line ${line}`]
    .filter(Boolean)
    .join(', ');
}
