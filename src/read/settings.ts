import { illegalArgument, withDefaults } from '../arguments.js';
import { checkEncodingName } from '../encoding/encodings.js';
import { IllegalArgumentException, type DocumentException } from '../errors.js';
import { NOT_IN_CORE } from '../lazy-module.js';
import { DocumentFactory } from '../tree/document-factory.js';
import { Feature, checkFeature } from './features.js';
import type { recordDocument } from './observers/source-recorder.js';

/**
 * Supplies an external DTD or entity. `systemId` has been resolved against the file that names it. Return text, bytes,
 * or `null` to leave it unread.
 */
export type EntityResolver = (publicId: string | null, systemId: string) => string | Uint8Array | null | undefined;

/** Hears of problems while a document is read. What a method throws ends the read. */
export interface ErrorHandler {
  /** Something that was let pass: an entity that was not loaded or is declared twice, or a repair by `lenient`. */
  warning?(problem: DocumentException): void;
  /** A validity error. Reading goes on; without this method, the first one is thrown. */
  error?(problem: DocumentException): void;
  /** An error that ends the read. It is thrown afterwards. */
  fatalError?(problem: DocumentException): void;
}

/** Bounds on what a document may ask for. Passing one is a `DocumentException` that names it. */
export interface Limits {
  /** How many bytes, or for text characters, the document or one of its external parts may have; any number unless set. */
  size?: number;
  /** How deep elements may nest; 10,000 unless set. */
  depth?: number;
  /** How many characters entities and attribute defaults may add, whatever the input's size; 8 MiB unless set. */
  entityExpansion?: number;
  /** Past `entityExpansion`, how many times the input's size they may add; 100 unless set. */
  entityExpansionRatio?: number;
  /** How deep entities may nest; 64 unless set, and at most 500. */
  entityDepth?: number;
  /** How deep the groups of a content model may nest; 128 unless set, and at most 500. */
  contentModelDepth?: number;
}

/** The settings of a `SAXReader`. */
export interface ReaderSettings {
  /** Makes the nodes. */
  documentFactory?: DocumentFactory;
  /** The encoding of bytes, whatever they declare. Only a byte order mark counts for more. */
  encoding?: string | null;
  /** Checks the document against its DTD. */
  validating?: boolean;
  /** Loads external DTDs and entities. Without one, nothing outside the document is read. */
  entityResolver?: EntityResolver | null;
  /** Hears of warnings and errors. */
  errorHandler?: ErrorHandler | null;
  /**
   * Repairs the usual errors of feeds and exports, with a warning for each: HTML's named characters, a bare `&`, control
   * characters, stray bytes, undeclared prefixes, and more. Faults of structure, such as a missing end tag, stay errors.
   */
  lenient?: boolean;
  /** Drops text that is only whitespace, except under `xml:space="preserve"`. */
  stripWhitespaceText?: boolean;
  /** Drops comments. */
  ignoreComments?: boolean;
  /** Makes `getLocation()` work on every node. */
  trackLocations?: boolean;
  /** Remembers the source, so that writing with no format changes only what was edited. */
  preserveFormatting?: boolean;
  /** With `lenient` and `preserveFormatting`, writes what was not edited as it came, and so perhaps not well-formed. */
  keepErrors?: boolean;
  /** Makes plain element names in XPath mean the default namespace of the document's root. */
  xpathDefaultNamespace?: boolean;
  /** With `false`, the DOCTYPE forgets its internal subset once that has been applied. */
  includeInternalDTDDeclarations?: boolean;
  /** With `false`, the DOCTYPE does not list the declarations of external parts. */
  includeExternalDTDDeclarations?: boolean;
  /** SAX features by their URIs, as for `setFeature`. */
  features?: Readonly<Record<string, boolean>>;
  /** Changes the bounds on size, nesting and entity expansion. */
  limits?: Limits;
}

/** @internal */
export interface Settings extends Required<Omit<ReaderSettings, 'limits' | 'preserveFormatting'>> {
  limits: Required<Limits>;
  /** The caller of `withSettings` supplies it, so that a bundle with no `SAXReader` has no lossless writer. */
  preserveFormatting: typeof recordDocument | false;
}

const DEFAULT_LIMITS: Required<Limits> = {
  size: Infinity,
  depth: 10_000,
  entityExpansion: 8 * 1024 * 1024,
  entityExpansionRatio: 100,
  entityDepth: 64,
  contentModelDepth: 128,
};

// These two are followed by recursion, so they must stay within the call stack.
const RECURSION_LIMITS = ['entityDepth', 'contentModelDepth'];
const MAX_RECURSION = 500;

/** @internal */
export function defaultSettings(): Settings {
  return {
    documentFactory: DocumentFactory.getInstance(),
    encoding: null,
    validating: false,
    entityResolver: null,
    errorHandler: null,
    lenient: false,
    stripWhitespaceText: false,
    ignoreComments: false,
    trackLocations: false,
    preserveFormatting: false,
    keepErrors: false,
    xpathDefaultNamespace: false,
    includeInternalDTDDeclarations: true,
    includeExternalDTDDeclarations: true,
    features: {},
    limits: DEFAULT_LIMITS,
  };
}

/** @internal A checked copy of `base` with `changes` made. */
export function withSettings(
  base: Settings,
  changes: ReaderSettings,
  preserve: typeof recordDocument | undefined,
): Settings {
  const given = withDefaults('the reader', changes, { ...base, preserveFormatting: base.preserveFormatting !== false });
  if (given.preserveFormatting && preserve === undefined) {
    const message = `parseText with preserveFormatting is ${NOT_IN_CORE}, or use new SAXReader(settings).read(text)`;
    throw new IllegalArgumentException('UNSUPPORTED_OPERATION', message);
  }
  const settings: Settings = {
    ...given,
    limits: withDefaults('limits', changes.limits ?? {}, base.limits),
    features: { ...base.features, ...changes.features },
    preserveFormatting: given.preserveFormatting ? preserve! : false,
  };
  for (const [name, value] of Object.entries(changes.features ?? {})) checkFeature(name, value);
  settings.validating = changes.features?.[Feature.Validation] ?? settings.validating;
  if (settings.encoding !== null) checkEncodingName(settings.encoding);
  settings.documentFactory ??= DocumentFactory.getInstance();
  if (!(settings.documentFactory instanceof DocumentFactory))
    throw illegalArgument('documentFactory', 'a DocumentFactory', settings.documentFactory);
  if (settings.entityResolver !== null && typeof settings.entityResolver !== 'function') {
    throw illegalArgument('entityResolver', 'a function', settings.entityResolver);
  }
  for (const [name, limit] of Object.entries(settings.limits)) {
    const most = RECURSION_LIMITS.includes(name) ? MAX_RECURSION : Infinity;
    if (typeof limit !== 'number' || !(limit >= 0 && limit <= most))
      throw illegalArgument(`limits.${name}`, `a number from 0 to ${most}`, limit);
  }
  return settings;
}
