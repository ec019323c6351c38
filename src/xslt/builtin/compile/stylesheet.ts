import type { StoredBranch, StoredElement } from '../../../model/stored.js';
import { DEFAULT_DECIMAL_FORMAT, type DecimalFormat } from '../functions/format-number.js';
import type { OutputSettings } from '../output/settings.js';
import type { KeyRule } from '../runtime/keys.js';
import { Mode, type Template } from '../runtime/templates.js';
import type { StripsSpace } from '../tree/convert.js';

export interface GlobalVariable {
  readonly index: number;
  readonly name: string;
  readonly isParameter: boolean;
  /** It leaves the value in its first slot. */
  readonly template: Template;
  /** Whether it is evaluated even if nothing uses it: stylesheets check their parameters with a message there. */
  isEager: boolean;
}

/** A compiled stylesheet. Everything is kept by its expanded name, and `''` is the default mode or decimal format. */
export class Stylesheet {
  readonly globals = new Map<string, GlobalVariable>();
  readonly templates = new Map<string, Template>();
  readonly functions = new Map<string, Template>();
  readonly attributeSets = new Map<string, Template>();
  readonly keys = new Map<string, KeyRule[]>();
  readonly decimalFormats = new Map<string, DecimalFormat>([['', DEFAULT_DECIMAL_FORMAT]]);
  /** The result URI for each stylesheet URI of an `xsl:namespace-alias`. */
  readonly aliases = new Map<string, string>();
  output: OutputSettings = {};
  stripsSpace: StripsSpace | null = null;
  /** Whether any expression can call `document()`. */
  readsDocuments = false;
  private readonly modes = new Map<string, Mode>();

  constructor(
    /** The root of the main file. */
    readonly element: StoredElement,
    /** The files by URI, which `document()` need not read again. */
    readonly modules: Map<string, StoredBranch>,
  ) {}

  mode(name: string): Mode {
    let mode = this.modes.get(name);
    if (mode === undefined) this.modes.set(name, (mode = new Mode()));
    return mode;
  }
}
