const { TIDES } = require('harbour.api');
const { HOUR } = require('units.time');

const TIDAL_PERIOD = 12.42 * HOUR;

exports.start = (context) => {
  const settings = context.configuration('harbour');
  context.registerService(TIDES, {
    depthAt: (time) =>
      Number(settings.get('meanDepth')) +
      Number(settings.get('amplitude')) * Math.sin((2 * Math.PI * time) / TIDAL_PERIOD),
  });
};
