/* global test, expect */
import * as dom4ts from 'dom4ts';
import * as core from 'dom4ts/core';
import * as mapping from 'dom4ts/mapping';
import * as schema from 'dom4ts/schema';
import * as xslt from 'dom4ts/xslt';
import exercise from '../exercise.cjs';
import required from '../required.cjs';
import common from './common.cjs';

common({ test, expect }, { dom4ts, mapping, schema, xslt });

test('import and require give one copy', () => {
  expect(exercise.areOne(dom4ts, core, ...required)).toBe(true);
});
