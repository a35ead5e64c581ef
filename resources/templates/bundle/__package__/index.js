// Other bundles reach this package with "Import-Package: __name__" and require('__name__').
exports.greet = (who) => `Hello, ${who}!`;
