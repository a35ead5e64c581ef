import { closeSync, existsSync, openSync, statSync, writeSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ClassArchives } from '../../server-core/regions/jvm/class-archives';
import { writeFiles, zipOf } from '../support/files';
import { compile, lacksJdk, servlet, warOf } from '../support/java';
import { fileNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const HAS_ARCHIVE = `(System.getProperty("java.vm.info").contains("sharing")
  && java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments().toString().contains(".jsa"))`;

describe.skipIf(lacksJdk())('an archive of classes', () => {
  test('is used at the next start, hides no change, may be damaged, and goes with its application', async () => {
    const classes = await compile({ 'shop.Page': servlet(`"assam " + ${HAS_ARCHIVE}`) });
    const page = classes('shop')['shop/Page.class']!.toString('latin1');
    // Each edition's class has the same name and size.
    const edition = (tea: string) =>
      zipOf(warOf({ 'shop/Page.class': Buffer.from(page.replace('assam', tea), 'latin1') }));
    const follow = vi.spyOn(ClassArchives.prototype, 'follow').mockResolvedValue();
    // At a low priority the dump would wait for all other tests.
    vi.spyOn(os, 'setPriority').mockReturnValue();
    onTestFinished(() => void vi.restoreAllMocks());
    const lookNow = () => (follow.mock.contexts.at(-1) as ClassArchives).update(...follow.mock.lastCall!);

    const server = await startServer();
    const war = fileNamed('shop.war', await edition('assam'));
    await server.act('deploy', { path: war, settings: { memoryLimitMb: 256 } });
    expect(await server.text('/shop/')).toBe('assam false');
    await lookNow();
    const { archive, folder } = follow.mock.lastCall![1];
    const { ino, size } = statSync(archive);

    writeFiles(path.dirname(war), { 'shop.war': await edition('green') });
    await server.deploy(war);
    expect(await server.text('/shop/')).toBe('green true');
    await lookNow();
    expect(statSync(archive).ino, 'an archive that has the classes is not made again').toBe(ino);

    await server.act('stopApplication', { name: 'shop.war' });
    const file = openSync(archive, 'r+');
    writeSync(file, Buffer.alloc(size >> 2, 1), 0, size >> 2, size >> 3);
    closeSync(file);
    await server.act('startApplication', { name: 'shop.war' });
    expect(await server.text('/shop/')).toBe('green false');
    await lookNow();
    expect(existsSync(archive)).toBe(false);
    expect(server.trace('shop.war-0')).not.toMatch(/\[(cds|aot)|checksum|archive/i);

    await server.undeploy('shop.war');
    await expect.poll(() => existsSync(folder)).toBe(false);
  });
});
