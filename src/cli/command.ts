import type { FlagName, Flags } from './flags.js';
import type { Input } from './input.js';

/** What a command does with one input. It throws, or calls `fail`, if that input fails. */
export type Task = (input: Input) => Promise<void>;

export interface Command {
  readonly summary: string;
  /** The arguments before the files. */
  readonly operands: readonly string[];
  readonly flags: readonly FlagName[];
  readonly example: string;
  /** Checks the arguments and loads what all inputs share. */
  prepare(operands: readonly string[], flags: Flags): Task | Promise<Task>;
}
