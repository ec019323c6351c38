/** One declaration of a DTD. Tell them apart by `type`; `toString()` gives the declaration as XML. */
export type Declaration = ElementDecl | AttributeDecl | InternalEntityDecl | ExternalEntityDecl | NotationDecl;

/** `<!ELEMENT name model>`. */
export class ElementDecl {
  /** The kind of declaration. */
  readonly type = 'element';

  constructor(
    private readonly name: string,
    private readonly model: string,
  ) {}

  /** The element's name. */
  getName(): string {
    return this.name;
  }

  /** The content model without whitespace, such as `(a,b*)` or `EMPTY`. */
  getModel(): string {
    return this.model;
  }

  /** The declaration as XML. */
  toString(): string {
    return `<!ELEMENT ${this.name} ${this.model}>`;
  }
}

/** One attribute of an `<!ATTLIST>`. */
export class AttributeDecl {
  /** The kind of declaration. */
  readonly type = 'attribute';

  constructor(
    private readonly elementName: string,
    private readonly attributeName: string,
    private readonly attributeType: string,
    private readonly valueDefault: string | null,
    private readonly value: string | null,
  ) {}

  /** The name of the element that has the attribute. */
  getElementName(): string {
    return this.elementName;
  }

  /** The attribute's name. */
  getAttributeName(): string {
    return this.attributeName;
  }

  /** The attribute's type, such as `CDATA`, `ID` or `(yes|no)`. */
  getType(): string {
    return this.attributeType;
  }

  /** `#REQUIRED`, `#IMPLIED`, `#FIXED`, or `null` for a plain default. */
  getValueDefault(): string | null {
    return this.valueDefault;
  }

  /** The default value, or `null`. */
  getValue(): string | null {
    return this.value;
  }

  /** The declaration as XML. */
  toString(): string {
    const value = this.value === null ? null : literal(this.value, /["&<\t\n\r]/g);
    const parts = [this.elementName, this.attributeName, this.attributeType, this.valueDefault, value];
    return `<!ATTLIST ${parts.filter((part) => part !== null).join(' ')}>`;
  }
}

/** `<!ENTITY name "value">`. */
export class InternalEntityDecl {
  /** The kind of declaration. */
  readonly type = 'internal-entity';

  constructor(
    private readonly name: string,
    private readonly value: string,
  ) {}

  /** The entity's name, which begins with `%` for a parameter entity. */
  getName(): string {
    return this.name;
  }

  /** The replacement text. */
  getValue(): string {
    return this.value;
  }

  /** The declaration as XML. */
  toString(): string {
    return `<!ENTITY ${this.name.replace('%', '% ')} ${literal(this.value, /["%\r]|&(?![\w.-]+;)/g)}>`;
  }
}

/** A declaration that points outside the document. */
export abstract class ExternalDecl {
  constructor(
    private readonly name: string,
    private readonly publicId: string | null,
    private readonly systemId: string | null,
  ) {}

  /** The declared name, which begins with `%` for a parameter entity. */
  getName(): string {
    return this.name;
  }

  /** The public ID, or `null`. */
  getPublicID(): string | null {
    return this.publicId;
  }

  /** The system ID as written, or `null`. */
  getSystemID(): string | null {
    return this.systemId;
  }

  /** @internal */
  protected nameAndId(): string {
    return `${this.name.replace('%', '% ')} ${externalId(this.publicId, this.systemId)}`;
  }
}

/** `<!ENTITY name SYSTEM "file">`. */
export class ExternalEntityDecl extends ExternalDecl {
  /** The kind of declaration. */
  readonly type = 'external-entity';

  constructor(
    name: string,
    publicId: string | null,
    systemId: string,
    private readonly notation: string | null = null,
  ) {
    super(name, publicId, systemId);
  }

  /** The notation of an unparsed entity, or `null`. */
  getNotationName(): string | null {
    return this.notation;
  }

  /** The declaration as XML. */
  override toString(): string {
    return `<!ENTITY ${this.nameAndId()}${this.notation === null ? '' : ` NDATA ${this.notation}`}>`;
  }
}

/** `<!NOTATION name SYSTEM "id">`. */
export class NotationDecl extends ExternalDecl {
  /** The kind of declaration. */
  readonly type = 'notation';

  /** The declaration as XML. */
  override toString(): string {
    return `<!NOTATION ${this.nameAndId()}>`;
  }
}

/** @internal `PUBLIC "p" "s"` or `SYSTEM "s"`. */
export function externalId(publicId: string | null, systemId: string | null): string {
  const quoted = [publicId, systemId].flatMap((id) => (id === null ? [] : id.includes('"') ? `'${id}'` : `"${id}"`));
  return `${publicId === null ? 'SYSTEM' : 'PUBLIC'} ${quoted.join(' ')}`;
}

function literal(text: string, special: RegExp): string {
  return `"${text.replace(special, (character) => `&#${character.charCodeAt(0)};`)}"`;
}
