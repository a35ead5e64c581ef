import { rmSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { bundleFiles, parFiles } from '../support/bundles';
import { writeFiles } from '../support/files';
import { compile, lacksJdk, published, servlet, warOf, type Classes } from '../support/java';
import { fileNamed, folderNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

const ADMIN = 'context.getService(context.getServiceReference(org.osgi.service.cm.ConfigurationAdmin.class))';
const IMPORTS = { 'Import-Package': 'org.osgi.framework,org.osgi.service.cm' };

describe.skipIf(lacksJdk())('Configuration Admin', { timeout: 300_000 }, () => {
  let classes: Classes;
  beforeAll(async () => {
    classes = await compile(
      {
        'once.Activator': `public class Activator implements BundleActivator {
          public void start(BundleContext context) throws Exception {
            System.out.println("read " + ${ADMIN}.getConfiguration("db").getProperties().get("url"));
            if (context.getBundle().getHeaders().get("Fails") != null) throw new Exception();
          }
          public void stop(BundleContext context) {}
        }`,
        'lists.Page': servlet('list(context, request.getQueryString())').replace(
          /}$/,
          `Object list(BundleContext context, String pid) throws Exception {
            if (pid != null) ${ADMIN}.getConfiguration(pid, "?").update(new Hashtable<>(Map.of("url", "own")));
            var all = ${ADMIN}.listConfigurations(null);
            return all == null ? "" : String.join(" ", Arrays.stream(all).map(each -> each.getPid() + "=" + each.getProperties().get("url")).sorted().toList());
          } }`,
        ),
      },
      await published('org.apache.felix:org.apache.felix.configadmin:1.9.26'),
    );
  }, 300_000);

  const reader = (headers = {}) =>
    bundleFiles('once', { 'Bundle-Activator': 'once.Activator', ...IMPORTS, ...headers }, classes('once'));
  const lister = () => folderNamed('lists.war', bundleFiles('lists', IMPORTS, warOf(classes('lists'))));

  test("has a PAR's values before its bundles start, and follows a refresh, a failed redeploy and an undeploy", async () => {
    const server = await startServer();
    await server.deploy(lister());
    const folder = folderNamed('shop.par', { ...parFiles('shop', reader()), 'db.properties': 'url=first' });
    await server.deploy(folder);
    writeFiles(folder, { 'db.properties': 'url=second' });
    await server.act('refresh', { name: 'shop', module: 'db' });
    expect(await server.text('/lists/')).toBe('db=second');
    await server.refuse(
      writeFiles(folder, { ...parFiles('shop', reader({ Fails: 'yes' })), 'db.properties': 'url=third' }),
    );
    expect(server.output().filter((line) => line.startsWith('read '))).toEqual([
      'read first',
      'read second',
      'read third',
    ]);
    expect(await server.text('/lists/')).toBe('db=second');
    await server.undeploy('shop');
    expect(await server.text('/lists/')).toBe('');
  });

  test('takes .cfg files and factory configurations, by their names or their keys', async () => {
    const server = await startServer();
    const files = {
      'plain.cfg': 'url=a',
      'pool-main.cfg': 'url=b',
      'pool~spare.properties': 'url=c',
      'keyed.properties': 'service.factoryPid=pool \nservice.pid=\nurl=d',
      'file-name.properties': 'url=e',
      'renamed.properties': 'service.pid=other\nurl=f',
    };
    for (const [name, text] of Object.entries(files)) await server.deploy(fileNamed(name, text));
    await server.deploy(lister());
    expect(await server.text('/lists/')).toBe(
      'file-name=e other=f plain=a pool~keyed=d pool~main=b pool~spare=c',
    );
    await server.undeploy('pool-main');
    expect(await server.text('/lists/')).not.toContain('pool~main');
    const { warnings } = await server.deploy(fileNamed('cases.cfg', 'url=g\nURL=h\n=no key'));
    expect(warnings).toMatchObject([{ code: 'SPCO3007W', inserts: { keys: 'url' } }]);
    expect(await server.text('/lists/')).toBe(
      'cases=h file-name=e other=f plain=a pool~keyed=d pool~spare=c',
    );
  });

  test('over a restart keeps what code has stored, and drops what is no longer deployed', async () => {
    const server = await startServer();
    await server.deploy(lister());
    writeFiles(server.pickup(), { 'gone.properties': 'url=x' });
    await server.deploy(
      folderNamed('first.par', { ...parFiles('first', reader()), 'db.properties': 'url=packed' }),
    );
    await server.deploy(fileNamed('db.properties', 'url=deployed'));
    await expect.poll(() => server.text('/lists/?mine')).toBe('db=deployed gone=x mine=own');
    await server.server.stop();
    rmSync(server.pickup('gone.properties'));
    const second = await startServerIn(server.home);
    expect(second.output()).toContain('read deployed');
    await expect.poll(() => second.text('/lists/')).toBe('db=deployed mine=own');
  });
});
