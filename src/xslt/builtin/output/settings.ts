// The attributes of xsl:output (XSLT 1.0 §16), which exsl:document has too.
import { quote } from '../../../errors.js';
import type { StyleElement } from '../compile/element.js';
import { DECLARATIONS, notInVersion1 } from '../compile/syntax.js';
import { DynamicError } from '../errors.js';
import { expand, tokensOf } from '../names.js';

export interface OutputSettings {
  readonly method?: string;
  readonly version?: string;
  readonly encoding?: string;
  readonly omitsDeclaration?: boolean;
  readonly standalone?: boolean;
  readonly publicId?: string;
  readonly systemId?: string;
  /** By expanded name. */
  readonly cdataElements?: ReadonlySet<string>;
  readonly indents?: boolean;
  readonly mediaType?: string;
}

export const OUTPUT_ATTRIBUTES = DECLARATIONS.get('output')!;

/** The settings that `read` gives, laid over `earlier`. */
export function readOutputSettings(
  read: (attribute: string) => string | null,
  { scope, isForwardsCompatible }: StyleElement,
  earlier: OutputSettings = {},
): OutputSettings {
  const flag = (name: string): boolean | undefined => {
    const value = read(name)?.trim();
    if (value === 'yes' || value === 'no') return value === 'yes';
    if (value === undefined || isForwardsCompatible) return undefined;
    throw new DynamicError(`The ${name} of the output must be yes or no, not ${quote(value)}`, 'XTSE0020');
  };
  const cdataElements = tokensOf(read('cdata-section-elements')).map((name) => expand(name, scope, true));
  const method = read('method');
  return {
    method: method === null ? earlier.method : knownMethod(expand(method, scope)),
    version: read('version')?.trim() ?? earlier.version,
    encoding: read('encoding')?.trim() ?? earlier.encoding,
    omitsDeclaration: flag('omit-xml-declaration') ?? earlier.omitsDeclaration,
    standalone: flag('standalone') ?? earlier.standalone,
    publicId: read('doctype-public') ?? earlier.publicId,
    systemId: read('doctype-system') ?? earlier.systemId,
    cdataElements: new Set([...(earlier.cdataElements ?? []), ...cdataElements]),
    indents: flag('indent') ?? earlier.indents,
    mediaType: read('media-type') ?? earlier.mediaType,
  };
}

/** A method in a namespace is another processor's own, and XML stands in for it. */
function knownMethod(method: string): string {
  if (method === 'xml' || method === 'html' || method === 'text') return method;
  if (method.startsWith('Q{')) return 'xml';
  throw notInVersion1(`The output method ${quote(method)}`, 'XTSE1570');
}
