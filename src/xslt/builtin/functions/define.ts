import type { StoredNode } from '../../../model/stored.js';
import type { Evaluate } from '../../../xpath/engine/closures.js';
import type { NodeSet, Value } from '../../../xpath/engine/values.js';
import type { HostFunction, ValueType } from '../../../xpath/syntax/ast.js';
import type { Frame } from '../runtime/frame.js';

interface Types {
  value: Value;
  string: string;
  number: number;
  boolean: boolean;
  nodes: NodeSet;
  first: StoredNode | null;
}

type Parameter = keyof Types | `${keyof Types}?`;
type Argument<Of> = Of extends keyof Types
  ? Types[Of]
  : Of extends `${infer Type extends keyof Types}?`
    ? Types[Type] | undefined
    : never;

/** A function whose arguments are converted to the types of `parameters`. One with a `?` may be left out. */
export function define<const Parameters extends readonly Parameter[]>(
  parameters: Parameters,
  returns: ValueType,
  apply: (args: { [I in keyof Parameters]: Argument<Parameters[I]> }, frame: Frame) => Value,
): HostFunction {
  return {
    returns,
    least: parameters.filter((parameter) => !parameter.endsWith('?')).length,
    most: parameters.length,
    isContextFree: true,
    compile(written, compiler) {
      const args = written.map((arg, i): Evaluate<unknown> =>
        compiler[parameters[i].replace('?', '') as keyof Types](arg),
      );
      return (node, run) => apply(args.map((arg) => arg(node, run)) as never, run as Frame);
    },
  };
}
