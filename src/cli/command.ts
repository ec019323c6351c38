import type { FlagName, Flags } from './flags.js';
import type { Input } from './input/input.js';

/** What a command does with one input. It throws, or calls `fail`, if that input fails. */
export type Task = (input: Input) => Promise<void>;

/** A task whose inputs make one output, which `finish` completes. */
interface Batch {
  readonly task: Task;
  finish(): Promise<void>;
}

interface Description {
  readonly summary: string;
  /** The arguments before the files. */
  readonly operands: readonly string[];
  readonly flags: readonly FlagName[];
  readonly example: string;
}

/** A command that takes any number of files after its operands. */
export interface Command extends Description {
  /** What the files hold; XML unless given. */
  readonly reads?: 'JSON';
  /** Checks the arguments and loads what all inputs share. */
  prepare(operands: readonly string[], flags: Flags): Task | Batch | Promise<Task | Batch>;
}

/** A command that takes its operands and no further files. */
export interface FixedCommand extends Description {
  run(operands: readonly string[], flags: Flags): Promise<void>;
}

export type AnyCommand = Command | FixedCommand;
