import type { DocumentParser } from '../document-parser.js';
import { HandlerDispatch, type ElementHandler, type HandlerTable } from '../observers/element-handlers.js';
import { defaultSettings } from '../settings.js';

/** What a `SAXReader` has been told. Each read takes its own copy, in a parser. */
export class ReaderSetup {
  settings = defaultSettings();
  readonly handlers: HandlerTable = new Map();
  defaultHandler: ElementHandler | null = null;

  /** What gives a parser the element handlers, if there are any. */
  watcher(): ((parser: DocumentParser) => void) | undefined {
    if (this.handlers.size === 0 && this.defaultHandler === null) return undefined;
    return ({ builder, settings }) => {
      builder.observe(new HandlerDispatch(builder.openElements, new Map(this.handlers), this.defaultHandler));
      builder.joinsAcrossGaps = !settings.preserveFormatting;
    };
  }
}
