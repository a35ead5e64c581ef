/** The name of a service with one method: depthAt(time), in metres. */
exports.TIDES = 'harbour.Tides';
