/** A deployment's stages, as the window and the command line show them. */
import type { DeploymentInfo, Stage } from './application';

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
