import { setTimeout as sleep } from 'node:timers/promises';
import { locationOf } from '../api/application';
import type { Call, ServerMethods } from '../api/contract';
import { activityOf, stageLabels, stagesOf, type DeploymentInfo } from '../api/deployment';
import { escapeControls } from '../support/text';

/** A deployment that is quicker than this shows no stage. */
const QUIET_MS = 700;
const POLL_MS = 200;
/** For a terminal that does not give its width. */
const DEFAULT_COLUMNS = 80;

/** At a terminal, keeps one line on the stage of the deployments from these paths, and erases it once `work` settles. */
export async function withProgress<Result>(
  call: Call<ServerMethods>,
  paths: readonly string[],
  work: Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work;
  const settled = new AbortController();
  const shown = showProgress(call, paths, settled.signal);
  try {
    return await work;
  } finally {
    settled.abort();
    await shown;
  }
}

/** The deployments from these paths that have neither ended nor failed. */
export async function listUnderWay(
  call: Call<ServerMethods>,
  paths: readonly string[],
): Promise<DeploymentInfo[]> {
  const listed = await call('listDeployments', {});
  return (listed.ok ? listed.value : []).filter(
    ({ source, problem }) => !problem && paths.includes(locationOf(source)),
  );
}

async function showProgress(
  call: Call<ServerMethods>,
  paths: readonly string[],
  signal: AbortSignal,
): Promise<void> {
  const startedAt = performance.now();
  let line = '';
  for (let wait = QUIET_MS; await sleep(wait, true, { signal }).catch(() => false); wait = POLL_MS) {
    const [first, ...others] = await listUnderWay(call, paths);
    const seconds = Math.round((performance.now() - startedAt) / 1000);
    const next = first ? describe(first, others.length, seconds) : line;
    if (next !== line) replaceLine((line = next));
  }
  if (line) replaceLine('');
}

function describe(deployment: DeploymentInfo, otherCount: number, seconds: number): string {
  const { fileName, stage, output } = deployment;
  const all = stagesOf(deployment);
  const subject = otherCount > 0 ? `${fileName} and ${otherCount} more` : fileName;
  const detail = output?.findLast((line) => line.trim())?.trim() ?? activityOf(deployment);
  return `${seconds}s ${subject}: ${stageLabels[stage]} (${all.indexOf(stage) + 1}/${all.length}) ${detail}`;
}

/** Wrapping is off while the text is written, since only a terminal knows how wide each character is. */
function replaceLine(text: string): void {
  const fitted = escapeControls(text).slice(0, (process.stderr.columns || DEFAULT_COLUMNS) - 1);
  process.stderr.write(`\r\x1b[K\x1b[?7l${fitted}\x1b[?7h`);
}
