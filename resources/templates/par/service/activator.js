const { GREETER } = require('__name__.api');

/** @param {import('dm-studio/bundle').BundleContext} context */
exports.start = (context) => {
  // Only the members of this PAR can see it.
  context.registerService(GREETER, { greet: (who) => `Hello, ${who}!` });
};
