exports.metres = (length) => `${length.toFixed(1)} m`;
