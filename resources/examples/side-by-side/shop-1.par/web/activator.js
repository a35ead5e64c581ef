const { format } = require('money');

exports.start = (context) =>
  context.serve((request, response) => response.end(`A rope costs ${format(1250)}.\n`));
