// For the option `buildByXPath`: `/shelf/book/@id` becomes the steps <shelf>, <book> and the attribute `id`.
import { MappingException, show } from '../../plain-data/errors.js';
import type { Step } from '../../xpath/syntax/ast.js';
import { tryParse } from '../../xpath/syntax/parser.js';
import { qualifiedName, rootPlace, type BuildPath, type CompiledSchema, type XMLLocation } from './compiled-schema.js';

export function buildPathOf({
  xpath,
  pointer,
  xml,
}: Pick<CompiledSchema, 'pointer' | 'xml'> & { xpath: string }): BuildPath {
  const expr = tryParse(xpath)?.expr;
  const refuse = (): Error => unbuildable(xpath, pointer, 'it is more than child steps and an attribute');
  if (expr?.kind !== 'path' || typeof expr.start !== 'string') throw refuse();
  const steps = expr.steps
    .filter((step) => !isSelf(step))
    .map((step, i, all): XMLLocation => {
      const { axis, test, predicates } = step;
      const isLast = i === all.length - 1;
      if (predicates.length > 0) throw refuse();
      if (axis === 'child' && test.kind === 'text' && isLast)
        return { kind: 'text', local: '', prefix: '', namespace: undefined };
      if (test.kind !== 'name' || test.local === '*' || test.prefix === '*') throw refuse();
      if (axis !== 'child' && !(axis === 'attribute' && isLast)) throw refuse();
      const namespace = test.prefix === (xml.prefix ?? '') && isLast ? xml.namespace : undefined;
      return { kind: axis === 'child' ? 'element' : 'attribute', local: test.local, prefix: test.prefix, namespace };
    });
  const isAbsolute = expr.start === 'root';
  if (isAbsolute && steps[0]?.kind !== 'element') throw unbuildable(xpath, pointer, 'it does not name the root');
  return { isAbsolute, steps };
}

/** Refuses a path that leads to an attribute or text where the value needs an element. */
export function checkPathFits({ path, xpath, pointer, type, items }: CompiledSchema): void {
  const kind = path?.steps.at(-1)?.kind ?? 'element';
  const needed = items?.type ?? type;
  if (kind !== 'element' && (needed === 'object' || needed === 'array' || items?.path)) {
    throw unbuildable(xpath!, pointer, `an ${needed} needs an element`);
  }
}

/** The root element. Unless `xml.name` gives it, it is the one with which the absolute paths begin. */
export function rootFor(top: CompiledSchema, all: readonly CompiledSchema[]): XMLLocation {
  if (top.path !== null && top.path.steps[0]?.kind !== 'element') {
    throw unbuildable(top.xpath!, top.pointer, 'it does not name the root');
  }
  const fromDocument = all.filter((each) => each.path !== null && (each.path.isAbsolute || each === top));
  const isNamed = top.path === null && (top.xml.name !== undefined || fromDocument.length === 0);
  const root = isNamed ? rootPlace(top) : fromDocument[0].path!.steps[0];
  for (const { path, xpath, pointer } of fromDocument) {
    if (path!.steps[0].local !== root.local) throw unbuildable(xpath!, pointer, `the root is <${qualifiedName(root)}>`);
  }
  return { ...root, namespace: root.namespace ?? (top.path === null ? top.xml.namespace : undefined) };
}

function isSelf({ axis, test, predicates }: Step): boolean {
  return axis === 'self' && test.kind === 'node' && predicates.length === 0;
}

function unbuildable(xpath: string, pointer: string, reason: string): MappingException {
  return new MappingException(
    'UNSUPPORTED_KEYWORD',
    `buildByXPath cannot follow the xpath ${show(xpath)} at ${pointer}: ${reason}`,
  );
}
