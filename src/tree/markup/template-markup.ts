import { Markup } from '../../model/markup.js';
import { namespacesInScope, ownBinding } from '../../model/namespaces/scope.js';
import { rootElementOf } from '../../model/navigation.js';
import type { StoredChild, StoredDocument, StoredElement } from '../../model/stored.js';
import { defaultFactory, readDocument } from '../../model/upward-links.js';
import { serializeForInsertion } from '../../write/serialize.js';
import { Namespace } from '../../xml/namespace.js';
import { QName } from '../../xml/qname.js';
import { putDeclaration } from '../edits/namespace-edits.js';
import { parseFragment } from './fragments.js';
import { ParserInput } from './parser-input.js';

/** The model declares `Markup`, so that the writers can take it. What it does takes the layers above the model. */
export class TemplateMarkup extends Markup {
  toString(): string {
    const hasDefault = this._skeleton.includes('xmlns');
    return this._pieces
      .map((piece) => (typeof piece === 'string' ? piece : serializeForInsertion(piece, hasDefault)))
      .join('');
  }

  _readWhole(): StoredDocument | StoredElement {
    const input = new ParserInput(this, true);
    const document = readDocument(input.text);
    input.fill(document, defaultFactory);
    return this._hasProlog || document._first!._next !== null ? document : rootElementOf(document)!;
  }

  _readIn(parent: StoredElement): StoredChild[] {
    return parseFragment(parent, this);
  }

  _readAfter(startTags: readonly StoredElement[]): StoredChild[] {
    const defaultNamespace = startTags.reduce((outer, tag) => ownBinding(tag, '') ?? outer, Namespace.NO_NAMESPACE);
    const scope = defaultFactory._element(QName.get('scope', defaultNamespace));
    for (const namespace of startTags.flatMap(namespacesInScope)) {
      if (namespace._prefix !== '') putDeclaration(scope, namespace);
    }
    return parseFragment(scope, this);
  }
}
