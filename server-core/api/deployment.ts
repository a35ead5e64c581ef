/** A deployment that is under way or has failed, and its stages as the window and the command line show them. */
import type { Origin, Source } from './application';
import type { Message } from './message';

/** Only a project goes through `build`. A Node project does so after `resolve`, since its tools are packages. */
export const stages = ['copy', 'build', 'verify', 'describe', 'resolve', 'start', 'switch'] as const;
export type Stage = (typeof stages)[number];

/** The stages of a deployment, in the order in which it goes through them. */
export function stagesOf({ stageBeforeBuild }: DeploymentInfo): Stage[] {
  return stages
    .filter((stage) => stage !== 'build')
    .flatMap((stage): Stage[] => (stage === stageBeforeBuild ? [stage, 'build'] : [stage]));
}

/** The ways to put a revision in service. */
export type Action = 'deploy' | 'start' | 'restart' | 'rollback' | 'refresh' | 'rewire';

/** A deployment that is under way or did not succeed. A successful one becomes an application. */
export interface DeploymentInfo {
  readonly id: string;
  readonly action: Action;
  readonly fileName: string;
  readonly source: Source;
  readonly origin: Origin;
  readonly state: 'queued' | 'running' | 'incomplete' | 'failed';
  readonly stage: Stage;
  /** A long step within the stage, such as a download. */
  readonly activity?: string;
  readonly problem?: Message;
  /** The deployment failed on a missing dependency, and is retried when any artifact arrives. */
  readonly isWaiting?: boolean;
  /** The revision got as far as a process to which its settings apply. */
  readonly takesSettings?: boolean;
  readonly takesJavaOptions?: boolean;
  readonly takesStartCommand?: boolean;
  /** The stage that `build` follows. Present from the stage `build` on. */
  readonly stageBeforeBuild?: Stage;
  /** The last lines that the current stage's install or build has printed. */
  readonly output?: readonly string[];
}

export const stageLabels: Record<Stage, string> = {
  copy: 'Copy',
  build: 'Build',
  verify: 'Verify',
  describe: 'Describe',
  resolve: 'Resolve',
  start: 'Start',
  switch: 'Switch',
};

const activities: Record<Stage, string> = {
  copy: 'Taking a work copy',
  build: 'Building it',
  verify: 'Unpacking and checking it',
  describe: 'Finding out what it is',
  resolve: 'Finding and installing what it needs',
  start: 'Waiting for it to be ready',
  switch: 'Sending requests to it',
};

export function activityOf({ state, stage, activity }: DeploymentInfo): string {
  return state === 'queued' ? 'Waiting for its earlier deployment' : (activity ?? activities[stage]);
}
