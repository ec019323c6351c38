// Compiled by types.test.js, and never run.
import type { Document, Node } from 'dom4ts';
import { fromJSONSchema, m, toJSON, type Infer, type JSONValue, type Mapping } from 'dom4ts/mapping';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

declare function gives<Expected>(): <M>(mapping: M, isExact: Same<Infer<M>, Expected>) => void;
declare const node: Node;
const optional = m.string().optional();

gives<{ s: string; n: number; i: number; b: bigint; f: boolean; d: Date }>()(
  m.object({ s: m.string(), n: m.number(), i: m.integer(), b: m.bigint(), f: m.boolean(), d: m.date() }),
  true,
);
gives<{ id: string; n: number[] }[]>()(m.array('o', m.object({ id: m.string(), n: m.array('n', m.integer()) })), true);
gives<Record<string, Date>>()(m.record('e', '@k', m.date()), true);
gives<{ a?: string | undefined; b: string }>()(m.object('o', { a: m.string().optional(), b: m.string() }), true);
gives<string>()(m.string().optional().default('x'), true);
gives<number | null>()(m.integer().default(null), true);
gives<string[]>()(
  m.string().map((text) => text.split(' ')),
  true,
);
gives<number>()(
  m.integer().check((n) => n > 0),
  true,
);
gives<'a'>()(
  m.string().check((text): text is 'a' => text === 'a'),
  true,
);
gives<'a' | 'b'>()(m.string().check(z.enum(['a', 'b'])), true);
gives<number>()(m.string().check(z.string().transform((text) => text.length)), true);

export const declared: Mapping<{ id: string }> = m.object({ id: m.string() });
export const parsed: string[] = m.array('a', m.string()).parse(node, { namespaces: { '': 'urn:x' } });
export const plain: JSONValue = toJSON(node, { arrays: (element) => element.getName() === 'a' });
export const built: Document = fromJSONSchema<{ id: number }>({}).build({ id: 1 });

// @ts-expect-error The helper itself can fail.
gives<number>()(m.string(), true);
// @ts-expect-error A field is a mapping, and not a path.
m.object({ id: '@id' });
// @ts-expect-error An optional value may be undefined.
optional.map((text) => text.length);
// @ts-expect-error The value has another type than the mapping.
fromJSONSchema<{ id: number }>({}).build({ id: '1' });
// @ts-expect-error Text must be parsed first.
m.string().parse('<a/>');
