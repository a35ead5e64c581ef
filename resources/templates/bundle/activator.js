const { greet } = require('./__package__');

/** @param {import('dm-studio/bundle').BundleContext} context */
exports.start = (context) => {
  context.registerService('__name__.Greeter', { greet });
  context.logger().info(greet('world'));
};
