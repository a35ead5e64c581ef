import { z } from 'zod';
import type { ApplicationInfo, DeploymentInfo, ExampleInfo, Preview, Sample } from '../application';
import type { BundleInfo, Services } from '../bundles';
import { settingsChangeSchema, type RunSettings } from '../run-settings';
import { absolutePath, takes, text } from './method';

/** The version is needed only if several are deployed. */
const application = { name: text, version: text.optional() };

export const applicationMethods = {
  /** With `all`, the server's own pages too. */
  listApplications: takes({ all: z.boolean().optional() }).returns<readonly ApplicationInfo[]>(),
  listExamples: takes({}).returns<readonly ExampleInfo[]>(),
  deploy: takes({
    path: absolutePath,
    replace: z.boolean().optional(),
    settings: settingsChangeSchema.optional(),
    /** Redeploy the folder at each save. */
    watch: z.boolean().optional(),
    /** If it lacks a dependency, try again when that arrives. The default is true in the studio. */
    retry: z.boolean().optional(),
  }).returns<ApplicationInfo>(),
  /** Deploys it here and, if that works, on every node of the cluster. */
  deployToFarm: takes({ path: absolutePath }).returns<ApplicationInfo>(),
  /** One that came from the farm leaves every node. */
  undeploy: takes(application).returns<ApplicationInfo>(),
  getApplication: takes(application).returns<ApplicationInfo>(),
  startApplication: takes(application).returns<ApplicationInfo>(),
  stopApplication: takes(application).returns<ApplicationInfo>(),
  restartApplication: takes(application).returns<ApplicationInfo>(),
  /** Without a revision's number, to the one that ran before. */
  rollback: takes({ ...application, revision: z.int().min(1).optional() }).returns<ApplicationInfo>(),
  refresh: takes({ ...application, module: text }).returns<ApplicationInfo>(),
  watch: takes({ ...application, isWatched: z.boolean() }).returns<ApplicationInfo>(),
  /** Apart from the list, because variables hold secrets. */
  getSettings: takes(application).returns<RunSettings>(),
  /** Restarts it with them, unless it is stopped. If that fails, nothing changes. */
  configure: takes({ ...application, settings: settingsChangeSchema }).returns<ApplicationInfo>(),
  /** Cancels a deployment that is under way, or forgets one that failed. */
  dismissDeployment: takes({ id: text }).returns(),
  listDeployments: takes({}).returns<readonly DeploymentInfo[]>(),
  /** What deploying them together would do. It changes nothing. */
  check: takes({ paths: z.array(absolutePath).min(1) }).returns<Preview>(),
  /** The last five minutes, the oldest first. */
  readSamples: takes(application).returns<readonly Sample[]>(),
  listBundles: takes({}).returns<readonly BundleInfo[]>(),
  listServices: takes({}).returns<Services>(),
};
