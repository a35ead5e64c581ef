exports.HOUR = 60 * 60 * 1000;
exports.clock = (time) => new Date(time).toTimeString().slice(0, 5);
