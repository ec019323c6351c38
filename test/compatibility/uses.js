// Turns an API report into a program that makes every use of the API that the report allows.
// Each name in the program means today's declaration, so it compiles only if nothing is gone or narrowed.
import ts from 'typescript';

// Only the library makes these, so they may gain members. Users make the other interfaces too, so those may not.
const MADE_BY_THE_LIBRARY = new Set(
  `Attribute Branch CDATA CharacterData Comment ContentList Document DocumentType Element ElementPath Entity Location
  MappingProblem NamedNode NamespaceNode Node Pattern ProcessingInstruction Schema SchemaMapping SchemaProblem Text
  XPath XSDMapping`.split(/\s+/),
);

const has = (node, flag) => (ts.getCombinedModifierFlags(node) & ts.ModifierFlags[flag]) !== 0;
const textsOf = (nodes = []) => nodes.map((node) => node.getText());
const angled = (items) => (items.length === 0 ? '' : `<${items.join(', ')}>`);
const withoutDefault = ({ name, constraint }) => `${name.text}${constraint ? ` extends ${constraint.getText()}` : ''}`;
const isThisParameter = ({ name }) => name.text === 'this';
const genericsOf = ({ typeParameters = [] }) => typeParameters.map(withoutDefault);
const typeNamedBy = ({ name, typeParameters = [] }) => name.text + angled(typeParameters.map((each) => each.name.text));
const accessTo = ({ name }) =>
  ts.isIdentifier(name) ? `.${name.text}` : `[${name.expression?.getText() ?? name.getText()}]`;

export function declarationsIn(report) {
  const [, text] = /```ts\n([^]*)```/.exec(report);
  return ts.createSourceFile('report.d.ts', text, ts.ScriptTarget.Latest, true).statements;
}

export const namesOf = (declarations) => [...new Set(declarations.map(nameOf))];

/** Lines of TypeScript, each with the name of what it uses. */
export function usesOf(declarations) {
  return declarations.flatMap((declaration) => {
    const name = nameOf(declaration);
    const members = (declaration.members ?? []).flatMap((member) =>
      usesOfMember(declaration, member).map((code) => ({ name: name + (member.name ? accessTo(member) : ''), code })),
    );
    return [...usesOfWhole(declaration).map((code) => ({ name, code })), ...members];
  });
}

function nameOf(declaration) {
  return (declaration.declarationList?.declarations[0] ?? declaration).name.text;
}

function usesOfWhole(declaration) {
  const name = nameOf(declaration);
  if (ts.isFunctionDeclaration(declaration)) return calls(declaration, name);
  if (ts.isVariableStatement(declaration)) {
    return [fits([], `typeof ${name}`, declaration.declarationList.declarations[0].type.getText())];
  }
  if (ts.isModuleDeclaration(declaration)) {
    const exported = declaration.body.statements.flatMap(({ exportClause }) => textsOf(exportClause.elements));
    return exported.map((each) => `namespace ${name}_${each} { import each = ${name}.${each}; }`);
  }
  const [generics, self] = [genericsOf(declaration), typeNamedBy(declaration)];
  if (ts.isTypeAliasDeclaration(declaration)) {
    // A conditional type over a parameter fits nothing, not even its own copy, so only its parameters are checked.
    const isOpen = generics.length > 0 && ts.isConditionalTypeNode(declaration.type);
    return [fits(generics, isOpen ? self : declaration.type.getText(), self)];
  }
  const bases = (declaration.heritageClauses ?? []).flatMap(({ types }) => textsOf(types));
  const uses = bases.map((base) => fits(generics, self, base));
  if (ts.isInterfaceDeclaration(declaration) && !MADE_BY_THE_LIBRARY.has(name)) {
    uses.push(fits(generics, [...bases, `{ ${textsOf(declaration.members).join(' ')} }`].join(' & '), self));
  }
  return uses;
}

function usesOfMember(owner, member) {
  if (has(member, 'Protected') || has(member, 'Private')) return [];
  const [generics, self] = [genericsOf(owner), typeNamedBy(owner)];
  if (ts.isConstructorDeclaration(member)) {
    return has(owner, 'Abstract') ? [] : calls(member, `new ${owner.name.text}`, { generics, returns: self });
  }
  const type = member.type?.getText() ?? member.initializer.getText();
  if (ts.isIndexSignatureDeclaration(member)) return [fits(generics, `${self}[string]`, type)];
  const holder = has(member, 'Static') ? `typeof ${owner.name.text}` : self;
  const target = `self${accessTo(member)}`;
  if (ts.isMethodDeclaration(member) || ts.isMethodSignature(member)) {
    const callee = member.questionToken ? `${target}!` : target;
    const receiver = member.parameters.find(isThisParameter)?.type.getText() ?? 'unknown';
    return calls(member, callee, {
      generics: [...generics, `This extends ${holder} & ${receiver}`],
      first: ['self: This'],
    });
  }
  const value = member.questionToken ? `(${type}) | undefined` : type;
  // A setting may come to take more kinds of value. What the library hands out may not.
  const isSetting =
    ts.isInterfaceDeclaration(owner) && !MADE_BY_THE_LIBRARY.has(owner.name.text) && !has(member, 'Readonly');
  return [
    ...(isSetting ? [] : [`${angled(generics)}(self: ${holder}): ${value} => ${target};`]),
    ...(has(member, 'Readonly')
      ? []
      : [`${angled(generics)}(self: ${holder}, value: ${value}) => (${target} = value);`]),
  ];
}

/** A call for each number of arguments. TypeScript checks calls strictly, but compares two methods loosely. */
function calls(signature, callee, { generics = [], first = [], returns = signature.type.getText() } = {}) {
  const { type } = signature;
  const parameters = signature.parameters.filter((each) => !isThisParameter(each));
  const head = `${angled([...generics, ...genericsOf(signature)])}(${[...first, ...textsOf(parameters)].join(', ')})`;
  const names = parameters.map(({ dotDotDotToken, name }) => `${dotDotDotToken ? '...' : ''}${name.text}`);
  const least = parameters.filter(({ questionToken, dotDotDotToken }) => !questionToken && !dotDotDotToken).length;
  return Array.from({ length: names.length - least + 1 }, (_, more) => {
    const call = `${callee}(${names.slice(0, least + more).join(', ')})`;
    if (type && ts.isTypePredicateNode(type)) {
      return `${head}: ${type.type.getText()} | null => (${call} ? ${type.parameterName.getText()} : null);`;
    }
    return returns === 'void' ? `${head} => ${call};` : `${head}: ${returns.replace(/\bthis\b/g, 'This')} => ${call};`;
  });
}

function fits(generics, from, to) {
  return `${angled(generics)}(value: ${from}): ${to} => value;`;
}
