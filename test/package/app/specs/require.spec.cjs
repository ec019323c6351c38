/* global test, expect */
require('./common.cjs')(
  { test, expect },
  {
    dom4ts: require('dom4ts'),
    mapping: require('dom4ts/mapping'),
    schema: require('dom4ts/schema'),
    xslt: require('dom4ts/xslt'),
  },
);
