import { expect, test } from 'vitest';
import { fileNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

test('properties in a code page are deployed with a warning, since only ISO 8859-1 is read right', async () => {
  const server = await startServer();
  await server.deploy(fileNamed('plain.properties', 'a=é\n'));
  await server.deploy(fileNamed('legacy.properties', Buffer.from('a=1\r\nb=\xcc\xf3\r\n', 'latin1')));
  expect(server.logged('SPCO3005W').map(({ text }) => text)).toEqual([
    expect.stringMatching(/Line 2 of 'legacy.properties' .* read as ISO 8859-1/),
  ]);
});
