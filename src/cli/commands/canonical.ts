import { canonicalBytes } from '../../compare/canonical.js';
import type { Document, EntityResolver } from '../../index.js';
import type { Command } from '../command.js';
import { FROM_FOLDER } from '../output/advice.js';
import { print, warn } from '../output/terminal.js';

export const canonical: Command = {
  summary: 'Print Canonical XML 1.0, for hashing and signing',
  operands: [],
  flags: ['exclusive', 'comments', 'lenient'],
  example: 'dom4ts canonical --exclusive order.xml | sha256sum',
  prepare:
    (_operands, { exclusive, comments, folder }) =>
    async (input) => {
      const files = folder === undefined ? null : input.nearbyFiles();
      let isDeclined = files === null;
      const entityResolver: EntityResolver | null =
        files &&
        ((publicId, systemId) => {
          const source = files(publicId, systemId);
          isDeclined ||= source == null;
          return source;
        });
      const document = await input.read({ entityResolver });
      const output = canonicalBytes(document, { exclusive, comments });
      if (isDeclined && hasExternalDTD(document)) {
        const problem = 'The external DTD was not read, so any default attributes that it declares are missing';
        warn({ file: input.name }, `${problem}: ${FROM_FOLDER}`);
      }
      for (const chunk of output) await print(chunk);
    },
};

function hasExternalDTD(document: Document): boolean {
  const docType = document.getDocType();
  if (docType === null) return false;
  const hasParts = docType
    .getInternalDeclarations()
    .some((declaration) => declaration.type === 'external-entity' && declaration.getName().startsWith('%'));
  return hasParts || docType.getSystemID() !== null;
}
