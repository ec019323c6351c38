import { quote } from '../../errors.js';
import type { ContentRule, Particle, Repeat } from './dtd.js';
import type { Frame, Scanner } from './scanner.js';

/** Reads the content specification of an `<!ELEMENT>`. */
export function parseContentRule(scanner: Scanner, maxDepth: number): ContentRule {
  const kind = scanner.keyword(['EMPTY', 'ANY']);
  if (kind !== null) return { kind };
  const start = scanner.frame;
  if (!scanner.accept('(')) scanner.expected('EMPTY, ANY or "("');
  scanner.space();
  return scanner.accept('#PCDATA')
    ? parseMixed(scanner, start)
    : { kind: 'children', particle: parseGroup(scanner, start, maxDepth) };
}

export function modelText(content: ContentRule): string {
  if (content.kind === 'children') return particleText(content.particle);
  if (content.kind !== 'mixed') return content.kind;
  return content.names.size === 0 ? '(#PCDATA)' : `(#PCDATA|${[...content.names].join('|')})*`;
}

function particleText(particle: Particle): string {
  if (particle.kind === 'name') return particle.name + particle.repeat;
  return `(${particle.parts.map(particleText).join(particle.kind === 'choice' ? '|' : ',')})${particle.repeat}`;
}

function parseMixed(scanner: Scanner, start: Frame): ContentRule {
  const names = new Set<string>();
  for (scanner.space(); scanner.accept('|'); scanner.space()) {
    scanner.space();
    const name = scanner.name();
    if (names.has(name))
      scanner.reporter.invalid(`${quote(name)} is listed twice in this mixed content`, scanner.here());
    names.add(name);
  }
  closeGroup(scanner, start);
  if (!scanner.accept('*') && names.size > 0) scanner.expected('"*" after mixed content');
  return { kind: 'mixed', names };
}

/** The "(" has been read, in `start`. */
function parseGroup(scanner: Scanner, start: Frame, depthLeft: number): Particle {
  if (depthLeft < 1)
    scanner.reporter.overLimit('contentModelDepth', 'The nesting of this content model', scanner.here());
  const parts = [parseParticle(scanner, depthLeft)];
  const separator = scanner.peek() === '|' ? '|' : ',';
  while (scanner.accept(separator)) parts.push(parseParticle(scanner, depthLeft));
  closeGroup(scanner, start);
  return { kind: separator === '|' ? 'choice' : 'sequence', parts, repeat: parseRepeat(scanner) };
}

function parseParticle(scanner: Scanner, depthLeft: number): Particle {
  scanner.space();
  const start = scanner.frame;
  const particle: Particle = scanner.accept('(')
    ? parseGroup(scanner, start, depthLeft - 1)
    : { kind: 'name', name: scanner.name('a name or "("'), repeat: parseRepeat(scanner) };
  scanner.space();
  return particle;
}

function closeGroup(scanner: Scanner, start: Frame): void {
  scanner.expect(')');
  scanner.checkNesting(start, 'A group');
}

function parseRepeat(scanner: Scanner): Repeat {
  return (['?', '*', '+'] as const).find((mark) => scanner.accept(mark)) ?? '';
}
