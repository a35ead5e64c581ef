const { Line } = require('line');

/** Takes only its own kind of Line, which is why the manifest says that this package uses 'line'. */
exports.show = (line) => (line instanceof Line ? `> ${line.text}` : 'That is not a Line.');
