import { DocumentHelper, QName, type Element } from 'dom4ts';
import { SAXReader } from 'dom4ts/core';
import { m } from 'dom4ts/mapping';
import { compileSchema } from 'dom4ts/schema';
import { transform } from 'dom4ts/xslt';

const root: Element | null = new SAXReader().read('<r><n>1</n></r>').getRootElement();
const numbers: number[] = m.array('n', m.number()).parse(root!);
// @ts-expect-error The types are real, and not `any`.
export const wrong: number = DocumentHelper.createElement('r');

export const result = [numbers, root!.getQName() === QName.get('r'), typeof compileSchema, typeof transform];
