import net from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { platformOf } from '../../server-core/support/platform';
import { bind, portOf } from '../../server-core/support/ports';
import { close } from '../../server-core/support/sockets';
import { freePort, occupyPort } from '../support/http';
import { actAs } from '../support/platform';

/** Linux refuses to bind beside a listener, so this server stands for one whose bind succeeds. */
function serverThatAlwaysBinds() {
  const server = net.createServer();
  const listen = server.listen.bind(server);
  onTestFinished(() => close(server));
  return Object.assign(server, { listen: () => listen(0, '127.0.0.1') });
}

describe.for(['darwin', 'win32'] as const)('as on %s', (system) => {
  test.for([undefined, '127.0.0.1', '0.0.0.0', '::'])(
    'a port that answers is not taken for the address %s',
    async (address) => {
      actAs(platformOf(system));
      const tomcat = await occupyPort();
      onTestFinished(() => void tomcat.release());
      await expect(bind(tomcat.port, address, serverThatAlwaysBinds)).rejects.toMatchObject({
        code: 'EADDRINUSE',
      });
    },
  );

  test('a free port is bound', async () => {
    actAs(platformOf(system));
    const port = await freePort();
    const servers = await bind(port, undefined, () => net.createServer());
    expect(portOf(servers)).toBe(port);
    await Promise.all(servers.map(close));
  });
});
