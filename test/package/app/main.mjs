import * as dom4ts from 'dom4ts';
import * as core from 'dom4ts/core';
import * as mapping from 'dom4ts/mapping';
import exercise from './exercise.cjs';
import required from './required.cjs';

export default async () => ({
  ...(await exercise.all(dom4ts, mapping)),
  oneCopy: exercise.areOne(dom4ts, core, ...required),
});
