import * as dom4ts from 'dom4ts';
import * as core from 'dom4ts/core';
import * as mapping from 'dom4ts/mapping';
import { Transformer } from 'dom4ts/xslt';
import exercise from './exercise.cjs';
import required from './required.cjs';

export default async () => ({
  ...(await exercise.all(dom4ts, mapping)),
  transformed: exercise.transform(dom4ts, Transformer),
  oneCopy: exercise.areOne(dom4ts, core, ...required),
});
