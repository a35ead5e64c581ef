import { statSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../support/files';
import { lacksJdk } from '../support/java';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

describe.skipIf(lacksJdk())('a compiled JSP', () => {
  test('outlasts a stop, and is never served stale or damaged', async () => {
    const server = await startServer();
    const name = 'shop.war';
    const war = folderNamed(name, { 'index.jsp': '<%@ include file="tea.jspf" %>', 'tea.jspf': 'assam' });
    await server.deploy(war);
    const revision = path.join(server.home, 'work/deployer/revisions', server.revisions()[0]!);
    const compiled = path.join(revision, 'compiled-pages/index_jsp.class');
    const answerAfter = async (whileStopped: () => unknown) => {
      await server.act('stopApplication', { name });
      whileStopped();
      await server.act('startApplication', { name });
      return server.text('/shop/');
    };
    expect(await server.text('/shop/')).toBe('assam');

    const writtenAt = () => statSync(compiled).ctimeMs;
    let first = 0;
    expect(await answerAfter(() => (first = writtenAt()))).toBe('assam');
    const damage = () => (expect(writtenAt()).toBe(first), truncateSync(compiled, 100));
    expect(await answerAfter(damage)).toBe('assam');
    expect(await answerAfter(() => writeFiles(revision, { 'content/tea.jspf': 'green' }))).toBe('green');

    await server.deploy(writeFiles(war, { 'index.jsp': 'black' }));
    expect(await server.text('/shop/')).toBe('black');
    await server.act('rollback', { name });
    expect(await server.text('/shop/')).toBe('green');
  });
});
