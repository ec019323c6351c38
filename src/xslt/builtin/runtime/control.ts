// Templates can nest far deeper than JavaScript's stack allows. So every few levels, a call does not run its template,
// and returns a Suspension instead. Each instruction that it passes on the way out adds what it has left to do:
//
//   <a><xsl:call-template name="t"/><b/></a>  gives the steps  [run t, make <b/>, end <a>]
//
// `complete` then runs the steps, with the stack empty again. A call in tail position leaves nothing to add, so such
// recursion needs no memory.
import type { Receiver } from '../tree/builder.js';
import type { Frame } from './frame.js';

/** What is left to do, if anything. */
export type Pending = Suspension | void;
export type Instruction = (frame: Frame) => Pending;

export class Suspension {
  readonly steps: (() => Pending)[];

  constructor(first: () => Pending) {
    this.steps = [first];
  }

  /** Callers make `step` with `bind`, since an arrow function would slow down the calls that are not suspended. */
  followedBy(step: () => Pending): this {
    this.steps.push(step);
    return this;
  }
}

export function complete(first: Pending): void {
  const steps: (() => Pending)[] = [];
  for (let pending = first; pending || steps.length > 0; pending = steps.pop()!()) {
    if (pending) steps.push(...pending.steps.reverse());
  }
}

export const NOTHING: Instruction = () => {};

export function sequence(all: readonly Instruction[]): Instruction {
  const instructions = all.filter((instruction) => instruction !== NOTHING);
  if (instructions.length < 2) return instructions[0] ?? NOTHING;
  const last = instructions.length - 1;
  const runFrom = (frame: Frame, start = 0): Pending => {
    for (let i = start; i < last; i++) {
      const pending = instructions[i](frame);
      if (pending) return pending.followedBy(runFrom.bind(null, frame, i + 1));
    }
    return instructions[last](frame);
  };
  return runFrom;
}

/** Runs `body` with its output going to a new receiver, which `use` then gets. */
export function capturing<Captured extends Receiver>(
  body: Instruction,
  create: new () => Captured,
  use: (frame: Frame, captured: Captured) => void,
): Instruction {
  const finish = (frame: Frame, outer: Receiver, captured: Captured): void => {
    frame.out = outer;
    use(frame, captured);
  };
  return (frame) => {
    const outer = frame.out;
    const captured = (frame.out = new create());
    const pending = body(frame);
    return pending ? pending.followedBy(finish.bind(null, frame, outer, captured)) : finish(frame, outer, captured);
  };
}
