import { describe, expect, test } from 'vitest';
import { zipOf, type Files } from '../support/files';
import { lacksJdk, webXml } from '../support/java';
import { savingIn } from '../support/saving';
import { folderNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const SHOP = {
  ...webXml(''),
  'index.jsp': '<%@ include file="/WEB-INF/word.jspf" %> <%= System.identityHashCode(application) %>',
  'WEB-INF/word.jspf': 'first',
  'style.css': 'first',
  'write.jsp':
    '<% java.nio.file.Files.writeString(java.nio.file.Path.of(application.getRealPath("/style.css")), "own"); %>',
};

const numbersOf = async (server: TestServer) =>
  (await server.info('shop.war')).revisions.map(({ number }) => number);

async function watching(files: Files) {
  const server = await startServer();
  const folder = folderNamed('shop.war', files);
  await server.act('deploy', { path: folder, watch: true });
  return { server, save: savingIn(folder, server) };
}

describe.skipIf(lacksJdk())('in a watched WAR', () => {
  test('an edited page is served at once with no restart, outlasts a restart, and is not taken for data', async () => {
    const { server, save } = await watching(SHOP);
    const [page, style] = [await server.text('/shop/'), await server.text('/shop/style.css')];
    expect([page, style]).toEqual([expect.stringMatching(/^first \d+$/), 'first']);
    await save({ 'WEB-INF/word.jspf': 'other' });
    await save({ 'style.css': 'x' });
    expect([await server.text('/shop/'), await server.text('/shop/style.css')]).toEqual([
      page.replace('first', 'other'),
      'x',
    ]);
    expect([await numbersOf(server), server.logged('SPDE3192I').length]).toEqual([[1], 2]);

    await server.server.stop();
    const again = await startServerIn(server.home);
    await expect.poll(() => again.text('/shop/')).toMatch(/^other \d+$/);
    expect(await numbersOf(again)).toEqual([1]);
    expect(await again.act('getData', { name: 'shop.war' })).toMatchObject({ ownFiles: { count: 0 } });
  });

  test('any other save is a redeploy', async () => {
    const { server, save } = await watching(SHOP);
    await save({ 'new.css': 'a new file' });
    await save({ ...webXml('<display-name>Shop</display-name>'), 'new.css': 'saved with web.xml' });
    await server.act('rollback', { name: 'shop.war' });
    await save({ 'style.css': 'after a rollback' });
    expect(await server.text('/shop/new.css')).toBe('saved with web.xml');

    await server.ask('/shop/write.jsp');
    await save({ 'style.css': 'over what the application wrote' });
    expect((await server.info('shop.war')).warnings).toMatchObject([{ code: 'SPDE3101W' }]);

    await save({ 'WEB-INF/lib/thymeleaf-3.jar': await zipOf({ 'a.txt': '' }) });
    await save({ 'new.css': 'which a library may have kept' });
    expect(server.logged('SPDE3192I')).toEqual([]);
  });

  test('a page that is mapped to a servlet, as a precompiled one is, needs a redeploy', async () => {
    const { server, save } = await watching({
      ...SHOP,
      ...webXml(`<servlet><servlet-name>page</servlet-name><servlet-class>org.apache.catalina.servlets.DefaultServlet</servlet-class></servlet>
        <servlet-mapping><servlet-name>page</servlet-name><url-pattern>/write.jsp</url-pattern></servlet-mapping>`),
    });
    // The first save is a redeploy in any case, if it comes before the first poll.
    await save({ 'new.css': '' });
    await save({ 'write.jsp': 'edited' });
    expect([await numbersOf(server), server.logged('SPDE3192I')]).toEqual([[3, 2, 1], []]);
  });
});
