import { z } from 'zod';
import type { ApplicationInfo, Deployed, ExampleInfo, Preview, Sample } from '../application';
import type { BundleInfo, Services } from '../bundles';
import type { ApplicationData, DataFolderInfo } from '../data';
import type { DeploymentInfo } from '../deployment';
import type { RequestInfo } from '../requests';
import { settingsChangeSchema, type RunSettings } from '../run-settings';
import { absolutePath, takes, text } from './method';

/** The version is needed only if several are deployed. */
const application = { name: text, version: text.optional() };

export const applicationMethods = {
  /** With `all`, the list includes the server's own pages. */
  listApplications: takes({ all: z.boolean().optional() }).returns<readonly ApplicationInfo[]>(),
  listExamples: takes({}).returns<readonly ExampleInfo[]>(),
  deploy: takes({
    path: absolutePath,
    replace: z.boolean().optional(),
    settings: settingsChangeSchema.optional(),
    /** Redeploy the folder at each save. */
    watch: z.boolean().optional(),
    /** If a dependency is missing, try again when it arrives. The default is true in the studio. */
    retry: z.boolean().optional(),
    /** Start without the application's data, which is set aside and not deleted. */
    fresh: z.boolean().optional(),
    /** If bundles are missing and all can be found, add them to the repository. */
    fetch: z.boolean().optional(),
    /** Let `fetch` make bundles of plain jars. */
    wrap: z.boolean().optional(),
  }).returns<Deployed>(),
  /** Deploys the artifact on this node and, if that works, on every node of the cluster. */
  deployToFarm: takes({ path: absolutePath }).returns<ApplicationInfo>(),
  /** An application that came from the farm is undeployed from every node. */
  undeploy: takes({ ...application, deleteData: z.boolean().optional() }).returns<ApplicationInfo>(),
  getApplication: takes(application).returns<ApplicationInfo>(),
  startApplication: takes(application).returns<ApplicationInfo>(),
  stopApplication: takes(application).returns<ApplicationInfo>(),
  restartApplication: takes(application).returns<ApplicationInfo>(),
  /** Without a revision's number, rolls back to the revision that ran before. */
  rollback: takes({ ...application, revision: z.int().min(1).optional() }).returns<ApplicationInfo>(),
  refresh: takes({ ...application, module: text }).returns<ApplicationInfo>(),
  watch: takes({ ...application, isWatched: z.boolean() }).returns<ApplicationInfo>(),
  /** Settings are kept out of the list of applications, because variables hold secrets. */
  getSettings: takes(application).returns<RunSettings>(),
  /** Changes the settings and restarts the application, unless it is stopped. A failure changes nothing. */
  configure: takes({ ...application, settings: settingsChangeSchema }).returns<ApplicationInfo>(),
  /** Cancels a deployment that is under way, or forgets one that failed. */
  dismissDeployment: takes({ id: text }).returns(),
  listDeployments: takes({}).returns<readonly DeploymentInfo[]>(),
  /** Previews deploying these artifacts together, and changes nothing. */
  check: takes({ paths: z.array(absolutePath).min(1) }).returns<Preview>(),
  /** The samples of the last five minutes, the oldest first. */
  readSamples: takes(application).returns<readonly Sample[]>(),
  /** The application's latest requests, the oldest first. */
  readRequests: takes(application).returns<readonly RequestInfo[]>(),
  /** The path of the application's own trace, for `readLogFile`. Absent until the application has written a line. */
  findTrace: takes(application).returns<{ readonly path?: string }>(),
  /** Measures the folders, and so is not part of the application's info. */
  getData: takes(application).returns<ApplicationData>(),
  listData: takes({}).returns<readonly DataFolderInfo[]>(),
  /** Deletes a folder that an undeployed application has left. */
  deleteData: takes({ name: text }).returns(),
  listBundles: takes({}).returns<readonly BundleInfo[]>(),
  listServices: takes({}).returns<Services>(),
};
