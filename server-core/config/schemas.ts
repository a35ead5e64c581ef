import { z } from 'zod';
import { traceLevels as levels, TRACE_PATTERN } from '../api/log';
import { servletContainer } from './servlet-container';
import { folder, group, port, positive, schemaVersion } from './values';

const traceLevels = z.record(z.string().regex(TRACE_PATTERN), z.string().toLowerCase().pipe(z.enum(levels)));

const serviceability = z.object({
  trace: group({
    global: group({
      directory: folder.default('serviceability/trace'),
      levels: traceLevels.default({ '*': 'info' }),
      maxFileBytes: z
        .int()
        .min(1024)
        .default(100 * 2 ** 20),
      keptFiles: z.int().min(0).max(1000).default(4),
    }),
    trickle: group({
      windowSize: positive.max(1_000_000).default(10_000),
      levels: traceLevels.default({ '*': 'debug' }),
    }),
  }),
  logs: group({ directory: folder.default('serviceability/logs') }),
  dump: group({
    directory: folder.default('serviceability/dump'),
    kept: positive.default(20),
    /** The same failure gives no second dump for this long. */
    repeatSeconds: z.number().min(0).default(60),
  }),
  /** A value of 0 turns deadlock detection off. */
  deadlock: group({ stuckSeconds: z.number().min(0).max(86_400).default(10) }),
  heapDump: group({ enabled: z.boolean().default(false) }),
});

const osgi = z.object({
  osgiConsole: group({ enabled: z.boolean().default(true), port: port.default(2401) }),
  frameworkProperties: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]).transform(String))
    .default({}),
});

const origin = z
  .string()
  .refine(
    (text) => /^https?:\/\/[^\s/\\?#@*]+\/?$/i.test(text) && URL.canParse(text),
    'Expected an origin such as http://localhost:8090, with no path or wildcard',
  )
  .transform((text) => new URL(text).origin);

const management = z.object({
  jolokia: group({
    enabled: z.boolean().default(true),
    port: port.default(9875),
    address: z.string().min(1).optional(),
    allowedOrigins: z.array(origin).default([]),
  }),
});

const deployer = z.object({
  deployer: group({
    version: schemaVersion,
    pickupDir: folder.default('pickup'),
    deploymentTimeoutSeconds: z.number().min(0).max(2_000_000).default(300),
    /** How long a replaced revision may go on serving the connections that it has. */
    drainSeconds: z.number().min(0).max(2_000_000).default(30),
    /** How long a new process must stay up before it counts as deployed. */
    settleSeconds: z.number().min(0).max(600).default(0.25),
    /** A revision that crashes this soon after it took over is rolled back. 0 turns that off. */
    probationSeconds: z.number().min(0).max(3600).default(10),
    handover: group({
      /** How long the old revision may take to answer the requests that it has. */
      drainSeconds: z.number().min(0).max(3600).default(10),
      /** The limits on the requests that wait. Beyond either, a request gets 503. */
      holdSeconds: z.number().min(0).max(3600).default(60),
      heldRequests: z.int().min(0).default(1000),
    }),
    /** How long a failed resolution may look for the missing bundles. With 0 only a request to fetch looks. */
    bundleSearchSeconds: z.number().min(0).max(3600).default(60),
    /** Keep a Node process started for the next deployment. */
    spareRegion: z.boolean().default(true),
    supervision: group({
      restarts: z.int().min(0).default(5),
      firstDelaySeconds: z.number().min(0).max(60).default(0.5),
      /** A process that has lived this long has its earlier crashes forgiven. */
      stableSeconds: z.number().min(0).default(60),
    }),
    limits: group({
      archiveBytes: positive.default(2 * 2 ** 30),
      unpackedBytes: positive.default(8 * 2 ** 30),
      entries: positive.default(500_000),
      descriptorBytes: positive.default(8 * 2 ** 20),
      archiveDepth: positive.default(3),
      /** The default allows some seconds of work, and a few hundred megabytes at worst. */
      resolverSteps: positive.default(50_000_000),
    }),
  }),
});

const defaultRepositories = {
  'bundles-subsystems': { searchPattern: 'repository/bundles/subsystems/{subsystem}/{component}' },
  'bundles-ext': { searchPattern: 'repository/bundles/ext/{bundle}' },
  'bundles-usr': { searchPattern: 'repository/bundles/usr/{bundle}' },
  'libraries-ext': { searchPattern: 'repository/libraries/ext/{library}' },
  'libraries-usr': { searchPattern: 'repository/libraries/usr/{library}' },
};

const repository = z.object({
  repositories: z
    .record(
      z.string(),
      z.object({
        type: z.string().default('external'),
        searchPattern: folder.optional(),
        watchDirectory: folder.optional(),
      }),
    )
    .prefault(defaultRepositories),
  /** If the chain is left out, every repository is in it. */
  repositoryChain: z.array(z.string()).optional(),
});

const io = z.object({
  io: group({ workDirectory: folder.default('work'), dataDirectory: folder.default('data') }),
});

/** The schema for each `<name>.config`. */
export const configSchemas = { serviceability, servletContainer, osgi, management, deployer, repository, io };

export type ConfigName = keyof typeof configSchemas;
export type Config = { readonly [Name in ConfigName]: z.output<(typeof configSchemas)[Name]> };
