import { illegalArgument } from '../arguments.js';
import { OutputFormat } from '../model/output-format.js';
import type { ReaderSettings } from '../read/settings.js';

/** The options of {@link reindent}. */
export interface ReindentOptions extends Pick<
  ReaderSettings,
  'encoding' | 'entityResolver' | 'errorHandler' | 'lenient' | 'limits'
> {
  /** One level of indentation, in spaces or tabs. Unless it is set, `reindent` takes the file's own. */
  indent?: string;
  /** The names of elements whose content is left alone, as in an `OutputFormat`. */
  preservedElements?: Iterable<string>;
  /** In an element that holds only elements, a space between two of them is layout too. */
  spacesAreLayout?: boolean;
  /** Names the source in errors, and is the base of relative system IDs. */
  systemId?: string | null;
}

/** The options of {@link reformat}. */
export interface ReformatOptions extends ReindentOptions {
  /** One level of indentation, in spaces or tabs; two spaces unless set. */
  indent?: string;
  /** How an empty element is spelled: `'tight'` is `<a/>` and the default, `'spaced'` is `<a />`, `'pair'` is `<a></a>`. */
  emptyElements?: 'tight' | 'spaced' | 'pair' | 'keep';
  /** The column past which a start tag with several attributes gets one on each line. */
  attributeWrapWidth?: number;
  /** A wrapped tag keeps its first attribute on its line, and the others stand under that. */
  alignAttributes?: boolean;
  /** Drops the whitespace between elements, in place of laying them out. */
  compact?: boolean;
}

/** @internal */
export interface Reading {
  readonly settings: ReaderSettings;
  readonly systemId: string | null | undefined;
}

/** @internal */
export const EMPTY_ELEMENTS = ['tight', 'spaced', 'pair', 'keep'] as const;

/** @internal The options that both formatters have, as a format, and those that are left for the reader. */
export function sharedOptions(options: ReindentOptions): { format: OutputFormat; reading: Reading } {
  const { indent, preservedElements, spacesAreLayout, systemId, ...settings } = options;
  if (indent != null && typeof indent !== 'string') throw illegalArgument('The indent', 'spaces or tabs', indent);
  return {
    format: OutputFormat.createPrettyPrint({ indent: indent ?? undefined, preservedElements, spacesAreLayout }),
    reading: { settings, systemId },
  };
}
