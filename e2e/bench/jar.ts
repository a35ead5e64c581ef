/**
 * From asking for a Spring Boot jar to its first 200, beside `java -jar`. Each contestant is asked once it has printed that
 * it serves, since polling would take a core from the start.
 */
import { renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { valueOf } from '../../server-core/api/failure';
import { connect } from '../../server-core/cli/find-server';
import { writeFiles } from '../support/files';
import { run } from '../support/registry';
import { bootProject } from '../support/spring-boot';
import { untilClassesArchived } from './support/class-archive';
import { first200, inTurns, millisecondsOf } from './support/measuring';
import { startForBench, startOurs } from './support/ours';
import { compareTimes, type Bench, type Benchmark, type Result } from './support/results';

const PAGE = '/notes/notes';

function buildJar(bench: Bench): string {
  const project = writeFiles(path.join(bench.folder, 'notes'), bootProject(3));
  run('mvn', ['--batch-mode', '--quiet', 'package'], project);
  const jar = path.join(project, 'notes.jar');
  renameSync(path.join(project, 'target/notes-0.0.1-SNAPSHOT.jar'), jar);
  return jar;
}

async function timeAlone(bench: Bench, jar: string): Promise<number> {
  const begun = performance.now();
  const args = ['-Dserver.port=0', '-Dserver.address=127.0.0.1', '-jar', jar];
  const java = startForBench(bench, 'java', args, { cwd: path.dirname(jar) });
  const [, port] = await java.untilPrinted(/Tomcat started on port (\d+) /);
  await first200(Number(port), '/notes');
  const taken = performance.now() - begun;
  await java.stop();
  return taken;
}

const resultOf = (start: string, ours: number[], alone: number[], atMost: number): Result =>
  compareTimes(`Spring Boot jar, ${start} to first 200`, ours, 'java -jar', alone, atMost);

/** Each turn is a first deployment, with a new database and no archive of classes. */
export const dropJar: Benchmark = async (bench) => {
  const [jar, ours] = [buildJar(bench), await startOurs(bench)];
  const times = await inTurns(
    { rounds: 5, warmUps: 0 },
    {
      async dropped() {
        ours.printed.stdout = '';
        // A new application serves while it settles, so its first 200 comes before the deployment's end.
        const deployed = ours.deploy(jar);
        const taken = await millisecondsOf(async () => {
          await Promise.race([ours.untilPrinted(/<SPSC1001I>/), deployed]);
          await first200(ours.port, PAGE);
        });
        const { name, dataDirectory } = await deployed;
        await ours.undeploy(name);
        rmSync(dataDirectory!, { recursive: true, force: true });
        return taken;
      },
      alone: () => timeAlone(bench, jar).finally(() => rmSync(path.join(jar, '../db'), { recursive: true })),
    },
  );
  return [resultOf('drop', times.dropped, times.alone, 1.1)];
};

/** The time that a stop takes is left out on both sides. */
export const restartJar: Benchmark = async (bench) => {
  const [jar, first] = [buildJar(bench), await startOurs(bench)];
  const { name } = await first.deploy(jar);
  await first200(first.port, PAGE);
  await untilClassesArchived(first.home);
  await first.stop();
  let ours = first;
  const times = await inTurns(
    { rounds: 3, warmUps: 0 },
    {
      server: () =>
        millisecondsOf(async () => {
          ours = await startOurs(bench, first.home);
          await first200(ours.port, PAGE);
        }),
      async application() {
        const api = await connect({ home: ours.home });
        valueOf(await api('stopApplication', { name }));
        const taken = await millisecondsOf(async () => {
          valueOf(await api('startApplication', { name }));
          await first200(ours.port, PAGE);
        });
        await ours.stop();
        return taken;
      },
      alone: () => timeAlone(bench, jar),
    },
  );
  return [
    resultOf("the application's restart", times.application, times.alone, 1),
    resultOf("the server's restart", times.server, times.alone, 1),
  ];
};
