import { contextPathsOf, type ApplicationInfo, type Identity, type Sample } from '../api/application';
import { runsIn } from '../api/regions';
import type { Components } from '../kernel/setup/core';

const SAMPLE_MS = 2000;
const KEPT_SAMPLES = 150;

/** What each application has used lately. It is taken all the time, so that a chart has a past when it is opened. */
export class Samples {
  private byApplication = new Map<string, readonly Sample[]>();
  private cpuSeconds = new Map<number, number>();
  private lastTime = performance.now();
  private timer: NodeJS.Timeout | undefined = setTimeout(() => void this.take(), SAMPLE_MS);

  constructor(
    private readonly listApplications: () => readonly ApplicationInfo[],
    private readonly dependencies: Pick<Components, 'regions' | 'container'>,
  ) {}

  of(application: Identity): readonly Sample[] {
    return this.byApplication.get(keyOf(application)) ?? [];
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private async take(): Promise<void> {
    const { regions, container } = this.dependencies;
    const measured = await Promise.all(
      regions.all.map(async ({ info, process }) => ({ info, usage: await process.measure() })),
    );
    const seconds = (performance.now() - this.lastTime) / 1000;
    const requests = container.router.takeRequestCounts();
    const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);
    const sampleOf = (application: ApplicationInfo): Sample => {
      const own = measured.flatMap(({ info, usage }) =>
        usage && runsIn(application, info) ? { ...info, ...usage } : [],
      );
      const cpu = sum(own.map(({ pid, cpuSeconds }) => cpuSeconds - (this.cpuSeconds.get(pid) ?? 0)));
      return {
        time: Date.now(),
        requestsPerSecond: sum(contextPathsOf(application).map((each) => requests.get(each) ?? 0)) / seconds,
        ...(own.length > 0 && {
          cpuPercent: (100 * cpu) / seconds,
          memoryBytes: sum(own.map((each) => each.memoryBytes)),
        }),
      };
    };
    this.byApplication = new Map(
      this.listApplications().map((each) => [
        keyOf(each),
        [...this.of(each), sampleOf(each)].slice(-KEPT_SAMPLES),
      ]),
    );
    this.cpuSeconds = new Map(
      measured.map(({ info: { pid }, usage }) => [pid, usage?.cpuSeconds ?? this.cpuSeconds.get(pid) ?? 0]),
    );
    this.lastTime = performance.now();
    this.timer?.refresh();
  }
}

function keyOf({ name, version }: Pick<Identity, 'name' | 'version'>): string {
  return `${name}\0${version}`;
}
