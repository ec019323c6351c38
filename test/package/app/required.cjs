// A dependency that is written in CommonJS.
module.exports = [require('dom4ts'), require('dom4ts/core')];
