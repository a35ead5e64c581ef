/** @param {import('dm-studio/bundle').BundleContext} context */
exports.start = (context) => {
  // This gets every request that is not for a file in MODULE-INF. An Express app would do as well.
  context.serve((request, response) => {
    if (request.url !== '/time') return response.writeHead(404).end();
    response.setHeader('Content-Type', 'application/json');
    response.end(JSON.stringify({ time: new Date() }));
  });
};
