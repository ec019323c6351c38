import { illegalArgument, withDefaults } from '../../arguments.js';
import type { EntityResolver } from '../../index.js';
import type { MappingProblem } from '../../plain-data/errors.js';

/** The options of {@link fromXSD}. */
export interface XSDOptions {
  /**
   * Supplies the files that the schema includes or imports, such as `folderResolver(folder)`. Without it, none is read.
   */
  resolver?: EntityResolver | null;
  /** With `'string'`, values of `decimal`, `integer`, `long` and their unbounded kin stay strings, with every digit. */
  numbers?: 'number' | 'string';
  /** With `false`, children are grouped by name even where that loses their order, and there is no `'#content'`. */
  ordered?: boolean;
  /** With `false`, neither `parse` nor `build` adds a default or fixed value. */
  defaults?: boolean;
  /**
   * Keeps namespace declarations as `'@xmlns'` and `'@xmlns:prefix'`, and `xsi:schemaLocation` beside them. `build`
   * takes its prefixes from them.
   */
  declarations?: boolean;
  /** The name of the root, or several. The types and the JSON Schema then hold only what it can reach. */
  root?: string | readonly string[] | null;
  /** Gets each problem that `parse` or `build` would throw. They then return what they could make of the input. */
  onProblem?: ((problem: MappingProblem) => void) | null;
}

/** @internal The options over their defaults, checked. */
export function settle(options: XSDOptions): Required<XSDOptions> {
  const settled = withDefaults('fromXSD', options, {
    resolver: null,
    numbers: 'number',
    ordered: true,
    defaults: true,
    declarations: false,
    root: null,
    onProblem: null,
  });
  const check = (name: keyof XSDOptions, isValid: boolean, expected: string): void => {
    if (!isValid) throw illegalArgument(`The option ${name}`, expected, settled[name]);
  };
  const { resolver, numbers, root, onProblem } = settled;
  const names = [root].flat();
  check('resolver', resolver === null || typeof resolver === 'function', 'a function, such as folderResolver(folder)');
  check('numbers', numbers === 'number' || numbers === 'string', "'number' or 'string'");
  check('defaults', typeof settled.defaults === 'boolean', 'true or false');
  check('declarations', typeof settled.declarations === 'boolean', 'true or false');
  check(
    'root',
    root === null || (names.length > 0 && names.every((name) => typeof name === 'string')),
    'one or more names',
  );
  check('onProblem', onProblem === null || typeof onProblem === 'function', 'a function');
  return settled;
}
