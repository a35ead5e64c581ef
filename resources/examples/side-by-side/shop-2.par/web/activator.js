const money = require('money');

exports.start = (context) => {
  context.serve((request, response) => {
    response.setHeader('Content-Type', 'text/plain; charset=utf-8');
    response.end(`A rope costs ${money.format({ cents: 1250, currency: 'EUR' })}.\n`);
  });
};
