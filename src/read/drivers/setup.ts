import { DocumentParser } from '../document-parser.js';
import { HandlerDispatch, type ElementHandler, type HandlerTable } from '../observers/element-handlers.js';
import { defaultSettings, type Settings } from '../settings.js';

/** What a `SAXReader` has been told. Each read takes its own copy, in a parser. */
export class ReaderSetup {
  settings = defaultSettings();
  readonly handlers: HandlerTable = new Map();
  defaultHandler: ElementHandler | null = null;

  hasHandlers(): boolean {
    return this.handlers.size > 0 || this.defaultHandler !== null;
  }

  createParser(settings: Settings, systemId: string | null): DocumentParser {
    const parser = new DocumentParser(settings, systemId);
    const { builder } = parser;
    if (this.hasHandlers()) {
      builder.observe(new HandlerDispatch(builder.openElements, new Map(this.handlers), this.defaultHandler));
      builder.joinsAcrossGaps = !settings.preserveFormatting;
    }
    return parser;
  }
}
