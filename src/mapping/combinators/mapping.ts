import { illegalArgument } from '../../arguments.js';
import { messageOf } from '../../errors.js';
import { IllegalArgumentException, type Node, type XPathOptions } from '../../index.js';
import { checkNode, show } from '../../plain-data/errors.js';
import { childKey, type Key } from '../../plain-data/keys.js';
import { FAILED, type Failed } from '../../plain-data/problems.js';
import { Reading } from '../conversion/reading.js';
import type { StandardSchema, StandardSchemaResult } from './standard-schema.js';

/** @internal A value and the node that it came from. */
export interface Found<T> {
  readonly value: T;
  readonly node: Node;
}

/** @internal No value, which is a problem only if no `optional` or `default` follows. */
export interface Absent {
  readonly why: string;
  readonly node: Node;
}

/** @internal */
export type Step<T> = (context: Node, key: Key, reading: Reading) => Found<T> | Absent | Failed;

/** A recipe for a value of type `T`. Its methods return new mappings, so that one can be shared and reused. */
export class Mapping<T> {
  /** @internal */
  private readonly step: Step<T>;

  /** @internal */
  constructor(step: Step<T>) {
    this.step = step;
  }

  /** The value for `node`. If the XML does not fit, it throws one `MappingException` with every problem. */
  parse(node: Node, options?: XPathOptions): T {
    checkNode(node, 'parse');
    const reading = new Reading(options);
    const found = this.require(node, '', reading);
    reading.finish();
    return (found as Found<T>).value;
  }

  /** Gives `undefined` where nothing matches or the element has `xsi:nil`. An object then lacks the key. */
  optional(): Mapping<T | undefined> {
    return this.orElse(undefined);
  }

  /** Gives `value` where nothing matches or the element has `xsi:nil`. */
  default(value: Exclude<T, undefined>): Mapping<Exclude<T, undefined>>;
  /** The same with a value of another type, such as `null`. */
  default<Fallback>(value: Fallback): Mapping<Exclude<T, undefined> | Fallback>;
  default(value: unknown): Mapping<unknown> {
    return this.orElse(value);
  }

  /** Turns the value into another. What `convert` throws becomes a problem at the value's node. */
  map<Result>(convert: (value: T, node: Node) => Result): Mapping<Result> {
    if (typeof convert !== 'function') throw illegalArgument('The argument of map', 'a function', convert);
    return this.andThen(({ value, node }, key, reading) => {
      try {
        return convert(value, node);
      } catch (error) {
        return reading.fail('INVALID_VALUE', messageOf(error), key, node);
      }
    });
  }

  /** Passes the value through a synchronous Standard Schema validator, whose output and type it then has. */
  check<Output>(validator: StandardSchema<Output>): Mapping<Output>;
  /** Narrows the type. A value that fails `guard` is a problem, with `message` if given. */
  check<Narrow extends T>(guard: (value: T) => value is Narrow, message?: string): Mapping<Narrow>;
  /** A value that fails `test` is a problem, with `message` if given. */
  check(test: (value: T) => boolean, message?: string): Mapping<T>;
  check(test: StandardSchema | ((value: T) => boolean), message?: string): Mapping<unknown> {
    // Some validators are functions too.
    if ('~standard' in Object(test)) return this.validated(test as StandardSchema);
    if (typeof test !== 'function') {
      throw illegalArgument('The argument of check', 'a function or a Standard Schema validator', test);
    }
    return this.andThen(({ value, node }, key, reading) =>
      synchronous(test(value))
        ? value
        : reading.fail('CHECK_FAILED', message ?? `The check refuses ${show(value)}`, key, node),
    );
  }

  /** @internal Reads a value that must be there. */
  require(context: Node, key: Key, reading: Reading): Found<T> | Failed {
    const outcome = this.step(context, key, reading);
    if (outcome === FAILED || 'value' in outcome) return outcome;
    return reading.fail(
      'MISSING',
      `${outcome.why}: if that is allowed, add optional() or default()`,
      key,
      outcome.node,
    );
  }

  private orElse<Fallback>(value: Fallback): Mapping<T | Fallback> {
    return new Mapping<T | Fallback>((context, key, reading) => {
      const outcome = this.step(context, key, reading);
      if (outcome === FAILED || ('value' in outcome && outcome.value !== undefined)) return outcome;
      return { value, node: outcome.node };
    });
  }

  private andThen<Result>(next: (found: Found<T>, key: Key, reading: Reading) => Result | Failed): Mapping<Result> {
    return new Mapping((context, key, reading) => {
      const outcome = this.step(context, key, reading);
      if (outcome === FAILED || !('value' in outcome)) return outcome;
      const value = next(outcome, key, reading);
      return value === FAILED ? FAILED : { value, node: outcome.node };
    });
  }

  private validated(validator: StandardSchema): Mapping<unknown> {
    return this.andThen(({ value, node }, key, reading) => {
      const result = synchronous<StandardSchemaResult<unknown>>(validator['~standard'].validate(value));
      if (!result.issues) return result.value;
      if (result.issues.length === 0) reading.fail('CHECK_FAILED', `The check refuses ${show(value)}`, key, node);
      for (const { message, path = [] } of result.issues) {
        const names = [...path].map((step) => (typeof step === 'object' ? step.key : step));
        const place = names.map((name) => (typeof name === 'symbol' ? String(name) : name)).reduce(childKey, key);
        reading.fail('CHECK_FAILED', message, place, node);
      }
      return FAILED;
    });
  }
}

/** A promise would count as a pass. */
function synchronous<T>(result: T | Promise<T>): T {
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  const message = 'A check returned a promise, but parse is synchronous: run that check on the result of parse';
  throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
}
