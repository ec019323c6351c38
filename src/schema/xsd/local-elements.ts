// libxml2 starts only from a global element. To check a local one, such as <entry> in a <list>, the schema is compiled
// once more, with a global wrapper around each local declaration:
//
//   <element name="dom4ts.7">
//     <complexType><sequence><element name="entry" type="int"/></sequence></complexType>
//   </element>
//
// The record is then checked as <dom4ts.7><entry>1</entry></dom4ts.7>.
import { DocumentHelper, QName, type Element } from '../../index.js';
import type { Substitutes } from '../../peers/plain-xml.js';
import { groupBy } from '../../plain-data/records.js';
import { XS } from '../../xml/uris.js';
import type { ElementDeclaration, Schema } from '../../xsd/components.js';
import type { SchemaDocument, SchemaSet } from '../../xsd/load.js';
import { splitQName } from '../../xsd/names.js';
import { tokenOf } from '../../xsd/syntax.js';
import type { SchemaProblem } from '../errors.js';
import type { Libxml2 } from '../libxml2.js';
import { Validator } from '../validator.js';
import { Linker, schemaElement } from './linker.js';
import { typedValueWalker } from './typed-values.js';

const INHERITED = ['targetNamespace', 'elementFormDefault', 'attributeFormDefault', 'blockDefault', 'finalDefault'];
const IDENTITY_CONSTRAINTS = ['key', 'keyref', 'unique'];
const SUFFIX = /\.dom4ts\.\d+/g;

export class LocalElementValidator {
  private readonly wrappers = new Map<ElementDeclaration, Element>();
  private readonly validator: Validator;

  constructor(
    libxml2: Libxml2,
    schemas: SchemaSet,
    private readonly schema: Schema,
  ) {
    const linker = new Linker(schemas);
    const locals = schema.declarations.filter(({ source }) => !source!.isGlobal);
    for (const document of schemas.documents) {
      const own = locals.filter(({ source }) => source!.document === document);
      // A declaration is written again within each one around it. A file for each depth keeps those copies apart.
      for (const [depth, declarations] of groupBy(own, ({ source }) => String(source!.element.ancestors().length))) {
        this.addWrappers(linker, document, declarations, `.dom4ts.${depth}`);
      }
    }
    this.validator = new Validator(libxml2, linker.link());
  }

  validate(element: Element, declaration: ElementDeclaration): SchemaProblem[] {
    const walker = typedValueWalker(this.schema, declaration.type);
    const problems = this.validator.validate(element, walker, this.wrappers.get(declaration));
    return problems.map((problem) => ({ ...problem, message: problem.message.replace(SUFFIX, '') }));
  }

  private addWrappers(
    linker: Linker,
    document: SchemaDocument,
    declarations: readonly ElementDeclaration[],
    suffix: string,
  ): void {
    const root = schemaElement(
      'schema',
      Object.fromEntries(INHERITED.map((name) => [name, tokenOf(document.root, name)])),
    );
    const adaptations = linker.adaptationsOf(document, root);
    const uri = document.targetNamespace;
    for (const declaration of declarations) {
      const name = `dom4ts.${this.wrappers.size}`;
      this.wrappers.set(declaration, DocumentHelper.createElement(QName.get(name, uri && 'dom4ts', uri)));
      const [wrapper, type, sequence] = [
        schemaElement('element', { name }),
        schemaElement('complexType'),
        schemaElement('sequence'),
      ];
      type.add(sequence);
      wrapper.add(type);
      root.add(wrapper);
      adaptations.prepended.set(sequence, [declaration.source!.element]);
      adaptCopy(declaration.source!.element, suffix, adaptations.substitutes);
    }
    linker.add(root, document, adaptations);
  }
}

/** The copy occurs once, and its identity constraints need names of their own. */
function adaptCopy(declaration: Element, suffix: string, substitutes: Substitutes): void {
  for (const attribute of declaration.attributes()) {
    if (['minOccurs', 'maxOccurs'].includes(attribute.getQualifiedName())) substitutes.set(attribute, null);
  }
  const constraints = declaration
    .selectElements('.//*')
    .filter((each) => each.getNamespaceURI() === XS && IDENTITY_CONSTRAINTS.includes(each.getName()));
  const names = constraints.map((each) => tokenOf(each, 'name'));
  for (const constraint of constraints) {
    substitutes.set(constraint.attribute('name')!, tokenOf(constraint, 'name') + suffix);
    const refer = tokenOf(constraint, 'refer');
    if (refer === undefined) continue;
    // A key outside the record cannot be looked up.
    if (names.includes(splitQName(refer)[1])) substitutes.set(constraint.attribute('refer')!, refer + suffix);
    else substitutes.set(constraint, null);
  }
}
