import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { visitor } from '../support/cluster';
import { writeFiles } from '../support/files';
import { open, responseTo } from '../support/http';
import { compile, lacksJdk, servlet, warOf, type Classes } from '../support/java';
import { folderNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

/** `late` has its session before it answers, and does the rest once the request's body has ended. */
const page = servlet(
  'act(request, response, request.getSession(), String.valueOf(request.getQueryString()))',
).replace(
  /}$/,
  `static class Cart implements Serializable { int items; }
  static class Fragile implements Serializable {
    private void readObject(ObjectInputStream in) { throw new IllegalStateException("spilt tea"); }
  }
  Object act(HttpServletRequest request, HttpServletResponse response, HttpSession session, String action) throws Exception {
    if (action.startsWith("late-")) { response.flushBuffer(); request.getInputStream().readAllBytes(); }
    switch (action.replace("late-", "")) {
      case "in" -> { session.setAttribute("user", "ann"); session.setAttribute("cart", new Cart()); }
      case "bob" -> session.setAttribute("user", "bob");
      case "add" -> { Cart cart = (Cart) session.getAttribute("cart"); synchronized (cart) { return ++cart.items; } }
      case "odd" -> { session.setAttribute("plain", new Object()); session.setAttribute("nested", new ArrayList<>(List.of(new Object()))); }
      case "fragile" -> session.setAttribute("fragile", new Fragile());
      case "names" -> { return new TreeSet<>(Collections.list(session.getAttributeNames())); }
      case "out" -> { session.invalidate(); return "bye"; }
    }
    return session.getAttribute("user");
  } }`,
);

async function signIn(server: TestServer, ...actions: string[]) {
  const user = visitor();
  for (const action of ['in', ...actions]) await user.visit(server.port(), `/shop/?${action}`);
  return (action = '', on = server) =>
    on.ask(`/shop/?${action}`, { headers: { cookie: user.cookie } }).then(({ text }) => text);
}

describe.skipIf(lacksJdk())('Java sessions on one machine', () => {
  let classes: Classes;
  let javax: Classes;
  beforeAll(async () => {
    classes = await compile({ 'shop.Page': page });
    javax = await compile({ 'shop.Page': page }, {}, 'javax');
  }, 180_000);

  test('outlive redeploys under load, a change of Tomcat, a rollback and a restart, and lose no change', async () => {
    const server = await startServer();
    const folder = folderNamed('shop.war', warOf(classes('shop')));
    await server.deploy(folder);
    const [idle, odd, fragile] = [
      await signIn(server),
      await signIn(server, 'odd'),
      await signIn(server, 'fragile'),
    ];
    expect(await odd('names')).toBe('[cart, nested, plain, user]');

    const busy = await signIn(server);
    const counts: string[] = [];
    let isLoading = true;
    const load = Array.from({ length: 4 }, async () => {
      while (isLoading) counts.push(await busy('add'));
    });
    try {
      await server.deploy(folder);
      await server.deploy(writeFiles(folder, warOf(javax('shop'))));
      await server.act('rollback', { name: 'shop.war' });
      await server.act('restartApplication', { name: 'shop.war' });
    } finally {
      isLoading = false;
      await Promise.all(load);
    }
    expect(counts.map(Number).sort((one, other) => one - other)).toEqual(counts.map((_, index) => index + 1));
    expect([await idle(), await odd('names'), await fragile()]).toEqual(['ann', '[cart, user]', 'null']);
    await expect.poll(() => server.trace('shop.war-0')).toMatch(/attribute 'nested' can't be serialised/);
    await expect.poll(() => server.trace('shop.war-0')).toMatch(/could not be read[^]*spilt tea/);

    // A request that the old revision is still answering changes and ends the session in the new one.
    const lingerers = await Promise.all(
      ['bob', 'out'].map(async (action) => {
        const user = visitor();
        await user.visit(server.port(), '/shop/?in');
        const request = open(server.port(), `/shop/?late-${action}`, {
          method: 'POST',
          headers: { cookie: user.cookie },
        });
        request.write('x');
        return { user, request, response: await responseTo(request) };
      }),
    );
    await server.deploy(folder);
    const seen = lingerers.map(async ({ user, request, response }) => {
      const before = await user.visit(server.port(), '/shop/');
      request.end();
      await response.toArray();
      return [before, await user.visit(server.port(), '/shop/')];
    });
    expect(await Promise.all(seen)).toEqual([
      ['ann', 'bob'],
      ['ann', 'null'],
    ]);
  });

  test('outlive a stop in a private file, but not a logout, an undeploy or damage to that file', async () => {
    const first = await startServer();
    const folder = folderNamed('shop.war', warOf(classes('shop')));
    const stored = () => {
      const sessions = path.join(first.home, 'work', 'sessions');
      return existsSync(sessions) ? readdirSync(sessions).map((name) => path.join(sessions, name)) : [];
    };
    await first.deploy(folder);
    const [stayer, leaver] = [await signIn(first), await signIn(first)];
    await first.act('stopApplication', { name: 'shop.war' });
    if (process.platform !== 'win32')
      expect(stored().map((file) => statSync(file).mode & 0o777)).toEqual([0o600]);
    await first.deploy(folder);
    expect([await leaver(), await leaver('out')]).toEqual(['ann', 'bye']);
    await first.server.stop();

    const second = await startServerIn(first.home);
    expect([await stayer('', second), await leaver('', second)]).toEqual(['ann', 'null']);
    await second.undeploy('shop.war');
    expect([stored(), await second.act('listData', {})]).toEqual([[], []]);

    await second.deploy(folder);
    const unlucky = await signIn(second);
    await second.act('stopApplication', { name: 'shop.war' });
    writeFileSync(stored()[0]!, 'torn');
    await second.act('startApplication', { name: 'shop.war' });
    expect([await stayer('', second), await unlucky()]).toEqual(['null', 'null']);

    await second.deploy(
      writeFiles(folder, { 'META-INF/context.xml': '<Context><Manager pathname=""/></Context>' }),
    );
    const own = await signIn(second);
    await second.act('restartApplication', { name: 'shop.war' });
    expect(await own()).toBe('null');
  });
});
