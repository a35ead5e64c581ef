const { GREETER } = require('__name__.api');

/** @param {import('dm-studio/bundle').BundleContext} context */
exports.start = async (context) => {
  const greeter = await context.getService(GREETER);
  context.serve(async (request, response) => {
    response.setHeader('Content-Type', 'text/plain; charset=utf-8');
    response.end(await greeter.greet('world'));
  });
};
