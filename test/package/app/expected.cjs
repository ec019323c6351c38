// What exercise.cjs must give.
const core = {
  query: '3',
  bytes: ['中', '中'],
  lossless: "<r  a='2' />",
  pretty: '<a>\n  <b>&lt;</b>\n</a>\n',
  streamed: '<',
  interned: true,
};
const parts = { xpath31: '中+é', regex: '<b>', singleByte: '中é', multiByte: '中é', htmlNames: 'café' };
const withoutParts = Object.fromEntries(Object.keys(parts).map((name) => [name, 'says what to import']));

exports.all = { ...core, ...parts, mapped: [1, 2] };
exports.main = { ...exports.all, transformed: '3.0', oneCopy: true };
exports.core = { ...core, ...withoutParts };
