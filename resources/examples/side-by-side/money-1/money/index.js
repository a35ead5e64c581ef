exports.format = (cents) => `EUR ${(cents / 100).toFixed(2)}`;
