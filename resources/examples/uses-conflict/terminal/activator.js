// This never runs: it would make a Line of one kind and hand it to code that wants the other.
// With the range [1.0,2) for 'line' in its manifest, it does.
const { Line } = require('line');
const { show } = require('prompt');

exports.start = (context) => context.logger().info(show(new Line('hello')));
