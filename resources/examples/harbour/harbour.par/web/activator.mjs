import { TIDES } from 'harbour.api';
import { metres } from 'units.length';
import { clock, HOUR } from 'units.time';

export async function start(context) {
  const tides = await context.getService(TIDES);
  context.serve(async (request, response) => {
    const times = Array.from({ length: 12 }, (_, hours) => Date.now() + hours * HOUR);
    const lines = await Promise.all(
      times.map(async (time) => `${clock(time)}  ${metres(await tides.depthAt(time))}`),
    );
    response.setHeader('Content-Type', 'text/plain; charset=utf-8');
    response.end(`Depth at the harbour mouth\n\n${lines.join('\n')}\n`);
  });
}
