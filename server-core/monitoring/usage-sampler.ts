import { contextPathsOf, type ApplicationInfo, type NameAndVersion, type Sample } from '../api/application';
import { runsIn } from '../api/regions';
import type { Router } from '../container/router';
import type { RegionDirectory } from '../regions/region-directory';

const SAMPLE_MS = 2000;
const KEPT_SAMPLES = 150;

interface UsageSamplerDependencies {
  readonly listApplications: () => readonly ApplicationInfo[];
  readonly regions: Pick<RegionDirectory, 'all'>;
  readonly router: Pick<Router, 'takeRequestCounts'>;
}

/** Samples each application's requests, CPU and memory all the time, so that a chart opens with a history. */
export class UsageSampler {
  private byApplication = new Map<string, readonly Sample[]>();
  private cpuSeconds = new Map<number, number>();
  private lastTime = performance.now();
  private timer: NodeJS.Timeout | undefined = setTimeout(() => void this.takeSamples(), SAMPLE_MS);

  constructor(private readonly dependencies: UsageSamplerDependencies) {}

  samplesOf(application: NameAndVersion): readonly Sample[] {
    return this.byApplication.get(keyOf(application)) ?? [];
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private async takeSamples(): Promise<void> {
    const { listApplications, regions, router } = this.dependencies;
    const measured = await Promise.all(
      regions.all.map(async ({ info, process }) => ({ info, usage: await process.measure() })),
    );
    const seconds = (performance.now() - this.lastTime) / 1000;
    const requests = router.takeRequestCounts();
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
      listApplications().map((each) => [
        keyOf(each),
        [...this.samplesOf(each), sampleOf(each)].slice(-KEPT_SAMPLES),
      ]),
    );
    this.cpuSeconds = new Map(
      measured.map(({ info: { pid }, usage }) => [pid, usage?.cpuSeconds ?? this.cpuSeconds.get(pid) ?? 0]),
    );
    this.lastTime = performance.now();
    this.timer?.refresh();
  }
}

function keyOf({ name, version }: NameAndVersion): string {
  return `${name}\0${version}`;
}
