import net from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { portOf } from '../support/ports';
import { listen } from '../support/sockets';
import { listeningPortsOf, portsInLsof, portsInNetstat } from './listening-ports';

test("a process's listening port is found, and not taken for its parent's", async () => {
  const server = net.createServer();
  onTestFinished(() => void server.close());
  await listen(server, { port: 0, host: '127.0.0.1' });
  const { signal } = new AbortController();
  expect(await listeningPortsOf([process.pid], signal)).toContain(portOf([server]));
  expect(await listeningPortsOf([process.ppid], signal)).not.toContain(portOf([server]));
});

test("netstat's listeners are read in any language", () => {
  const output = [
    '  Proto  Lokale Adresse         Remoteadresse          Status           PID',
    '  TCP    0.0.0.0:135            0.0.0.0:0              ABHÖREN          4',
    '  TCP    127.0.0.1:9998         0.0.0.0:0              ABHÖREN          412',
    '  TCP    127.0.0.1:50123        127.0.0.1:9998         HERGESTELLT      412',
    '  TCP    [::]:8081              [::]:0                 EN ÉCOUTE        413',
    '  UDP    0.0.0.0:5353           *:*                                     412',
  ].join('\r\n');
  expect(portsInNetstat(output, [412, 413])).toEqual([9998, 8081]);
});

test("lsof's listeners are read", () => {
  expect(portsInLsof('p412\nf9\nn*:9998\nf10\nn[::1]:8081\n')).toEqual([9998, 8081]);
});
