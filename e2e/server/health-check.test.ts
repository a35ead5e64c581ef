import { expect, test } from 'vitest';
import { untilHealthy } from '../../server-core/container/health-check';
import { RegionProxy } from '../../server-core/container/proxy/region-proxy';
import { ServletProxy } from '../../server-core/container/proxy/servlet-proxy';
import { StaticFiles } from '../../server-core/container/site/static-files';
import { startUpstream } from '../support/container';
import { folderNamed } from '../support/scratch';

const NEVER = new AbortController().signal;

test('asks again after a bad answer, a broken connection and a hang, and then closes the try that hung', async () => {
  const [urls, reasons] = [[] as unknown[], [] as string[]];
  const { address } = await startUpstream((request, response) => {
    const count = urls.push(request.url);
    if (count === 2) response.destroy();
    // On a reused connection, the proxy itself would repeat the try that breaks.
    else if (count !== 3) response.writeHead(count === 1 ? 503 : 204, { connection: 'close' }).end();
  });
  const proxy = new RegionProxy(address);
  await untilHealthy(proxy, '/shop', 'état?deep=1', NEVER, (reason) => reasons.push(reason));
  expect(new Set(urls)).toEqual(new Set(['/%C3%A9tat?deep=1']));
  expect(reasons).toEqual([
    'Its last answer was 503.',
    'Its last answer was 502.',
    'It gave no answer within 2 seconds.',
  ]);
  await proxy.drain();
});

test('asks a servlet at its full path, as a local client, and ends with the signal', async () => {
  const [abort, seen] = [new AbortController(), [] as unknown[]];
  const { address } = await startUpstream(({ url, headers }) => {
    seen.push(url, headers['x-dm-studio']);
    abort.abort(new Error('Too late'));
  });
  const proxy = new ServletProxy(address.port, 'secret', '/shop');
  await expect(untilHealthy(proxy, '/shop', '/up', abort.signal, () => {})).rejects.toThrow('Too late');
  expect(seen).toEqual(['/shop/up', 'secret http 80 127.0.0.1 0 80 true']);
  await proxy.drain();
});

test('asks static files', async () => {
  const files = await StaticFiles.open(folderNamed('site', { 'index.html': 'x'.repeat(1_000_000) }));
  await untilHealthy(files, '/', '/', NEVER, () => {});
  const abort = new AbortController();
  const missing = untilHealthy(files, '/', '/none', abort.signal, (reason) => abort.abort(new Error(reason)));
  await expect(missing).rejects.toThrow('Its last answer was 404.');
  await files.drain();
});
