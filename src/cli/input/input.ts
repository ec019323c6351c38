import { createReadStream, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { saveEdit } from '../../files/replace-file.js';
import {
  SAXReader,
  folderResolver,
  type Document,
  type Element,
  type EntityResolver,
  type ErrorHandler,
  type ReaderSettings,
} from '../../index.js';
import type { Flags } from '../flags.js';
import { UsageError, describeError, warnOf } from '../output/failures.js';
import { progress } from '../output/progress.js';
import { warn } from '../output/terminal.js';
import { localCopy } from './local-copies.js';

const SHOWN_REPAIRS = 10;
/** Setting up a stream takes longer than reading a file of this size. */
const SMALL_FILE = 1 << 16;
/** A larger file takes long enough for its progress to be shown. */
const QUICK_FILE = 1 << 26;

/** Checks the argument of `--each`. */
export function checkRecordPath(path: string): void {
  try {
    new SAXReader().addHandler(path, {});
  } catch (error) {
    throw new UsageError(`--each ${describeError(error)}`);
  }
}

/** For the parts of several files that form one schema. */
export function partsOfAll(files: readonly Input[]): EntityResolver {
  const resolvers = files.map((file) => file.parts());
  return (publicId, systemId) =>
    resolvers.reduce<ReturnType<EntityResolver>>((found, resolver) => found ?? resolver?.(publicId, systemId), null);
}

/** One file, or standard input. */
export class Input {
  /** As the user typed it. */
  readonly name: string;
  /** `null` for standard input. */
  readonly path: string | null;
  readonly systemId: string | null;
  private repairs = 0;

  constructor(
    argument: string,
    private readonly flags: Pick<Flags, 'encoding' | 'folder' | 'lenient' | 'keep-errors' | 'default-ns'>,
    name = argument === '-' ? '<stdin>' : argument,
  ) {
    this.path = argument === '-' ? null : argument;
    this.name = name;
    this.systemId = this.path === null ? null : pathToFileURL(this.path).href;
  }

  /**
   * Reads from `--folder`, or else from the file's own folder. Standard input has none. A file that is named by a web
   * address may have a copy there; `isDeep` is as for `localCopy`.
   */
  nearbyFiles(isDeep = false): EntityResolver | null {
    const folder = this.flags.folder ?? (this.path === null ? null : dirname(this.path));
    if (folder === null) return null;
    const files = folderResolver(folder);
    return (publicId, systemId) => {
      const copy = localCopy(systemId, folder, isDeep);
      return files(publicId, copy === null ? systemId : pathToFileURL(copy).href);
    };
  }

  /** For the parts of a schema or stylesheet. They are loaded once a run, so all of `--folder` can be searched. */
  parts(): EntityResolver | null {
    return this.nearbyFiles(this.flags.folder !== undefined);
  }

  /** The settings that the flags ask for, and `more`. */
  settings(more?: ReaderSettings): ReaderSettings {
    const { encoding, folder, lenient, 'keep-errors': keepErrors, 'default-ns': xpathDefaultNamespace } = this.flags;
    const entityResolver = folder === undefined ? null : folderResolver(folder);
    return {
      encoding,
      lenient,
      keepErrors,
      xpathDefaultNamespace,
      entityResolver,
      errorHandler: this.warnings(),
      ...more,
    };
  }

  reader(settings?: ReaderSettings): SAXReader {
    return new SAXReader(this.settings(settings));
  }

  async read(settings?: ReaderSettings): Promise<Document> {
    const reader = this.reader(settings);
    if (this.isFileUpTo(QUICK_FILE)) return reader.readFileSync(this.path!);
    return reader.readStream(this.chunks(), { systemId: this.systemId });
  }

  elements(path: string, settings?: ReaderSettings): AsyncIterable<Element> {
    return this.reader(settings).streamElements(this.chunks(), path, { systemId: this.systemId });
  }

  /** Opened only when read, so that no stream is left with an unheard error. */
  async *chunks(): AsyncGenerator<Buffer> {
    if (this.isFileUpTo(SMALL_FILE)) return yield readFileSync(this.path!);
    progress.opened(this.path);
    for await (const chunk of this.path === null ? process.stdin : createReadStream(this.path)) {
      progress.advance((chunk as Buffer).length);
      yield chunk;
    }
  }

  async bytes(): Promise<Buffer> {
    if (this.isFileUpTo(QUICK_FILE)) return readFileSync(this.path!);
    const chunks: Buffer[] = [];
    for await (const chunk of this.chunks()) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  /** For `--write`. It fails, and leaves the file alone, if that no longer holds `before`. */
  save(before: Uint8Array, after: Uint8Array): Promise<void> {
    return saveEdit(this.path!, before, after, this.name);
  }

  /** Prints the repairs of `--lenient`. A command that prints values asks for the entities that they lack, too. */
  warnings({ ofEntities = false } = {}): ErrorHandler {
    return {
      warning: (problem): void => {
        if (problem.code === 'ENTITY_NOT_LOADED' && ofEntities) warnOf(problem, this);
        if (problem.code !== 'REPAIRED') return;
        if (this.flags['keep-errors']) {
          const { line, column } = problem;
          if (++this.repairs === 1)
            warn({ file: this.name, line, column }, 'This fault and any others stay in the file');
        } else if (++this.repairs <= SHOWN_REPAIRS) warnOf(problem, this);
        else if (this.repairs === SHOWN_REPAIRS + 1) warn({ file: this.name }, 'Further repairs are not listed');
      },
    };
  }

  private isFileUpTo(size: number): boolean {
    try {
      const stats = this.path === null ? null : statSync(this.path);
      return stats !== null && stats.isFile() && stats.size <= size;
    } catch {
      // Reading it will say what is wrong.
      return false;
    }
  }
}
