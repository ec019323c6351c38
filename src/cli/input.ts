import { createReadStream } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SAXReader, VisitorSupport, folderResolver } from '../index.js';
import type { Document, Element, Entity, EntityResolver, Node, ReaderSettings } from '../index.js';
import type { Flags } from './flags.js';
import { warn } from './terminal.js';

/** One file, or standard input. */
export class Input {
  /** As the user typed it. */
  readonly name: string;
  /** `null` for standard input. */
  readonly path: string | null;
  readonly systemId: string | null;
  private readonly unloaded = new Set<string>();

  constructor(
    argument: string,
    private readonly flags: Pick<Flags, 'encoding' | 'folder'>,
  ) {
    this.path = argument === '-' ? null : argument;
    this.name = this.path ?? '<stdin>';
    this.systemId = this.path === null ? null : pathToFileURL(this.path).href;
  }

  /** Reads from `--folder`, or else from the file's own folder. Standard input has none. */
  nearbyFiles(): EntityResolver | null {
    const folder = this.flags.folder ?? (this.path === null ? null : dirname(this.path));
    return folder === null ? null : folderResolver(folder);
  }

  reader(settings?: ReaderSettings): SAXReader {
    const { encoding, folder } = this.flags;
    return new SAXReader({ encoding, entityResolver: folder === undefined ? null : this.nearbyFiles(), ...settings });
  }

  read(settings?: ReaderSettings): Promise<Document> {
    return this.reader(settings).readStream(this.chunks(), { systemId: this.systemId });
  }

  elements(path: string, settings?: ReaderSettings): AsyncIterable<Element> {
    return this.reader(settings).streamElements(this.chunks(), path, { systemId: this.systemId });
  }

  /** Opened only when read, so that no stream is left with an unheard error. */
  async *chunks(): AsyncGenerator<Buffer> {
    yield* this.path === null ? process.stdin : createReadStream(this.path);
  }

  async bytes(): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for await (const chunk of this.chunks()) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  /** The text of an entity that was not loaded is missing from what is printed, which must not pass in silence. */
  warnOfUnloadedEntities(node: Node): void {
    const visitEntity = (entity: Entity): void => {
      if (this.unloaded.has(entity.getName())) return;
      this.unloaded.add(entity.getName());
      const message = `The text of &${entity.getName()}; is left out: name the folder that holds it or its DTD with --folder`;
      warn({ file: this.name, ...entity.getLocation() }, message);
    };
    node.accept(Object.assign(new VisitorSupport(), { visitEntity }));
  }
}
