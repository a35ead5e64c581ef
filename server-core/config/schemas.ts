import { z } from 'zod';
import { traceLevels as levels, TRACE_PATTERN } from '../api/log';

const folder = z
  .string()
  .min(1, 'Expected a path')
  // "C:\new" holds a line break, since \n is an escape.
  .regex(
    /^\P{Cc}*$/u,
    'A backslash starts an escape here; write the path with / or with doubled backslashes',
  );
const port = z.int().min(0).max(65535);
const positive = z.int().positive();
const schemaVersion = z.literal(1).default(1);
/** The longest delay that a timer accepts. */
const milliseconds = z.int().max(2 ** 31 - 1);

/** A group whose keys all have defaults, so the group itself may be left out. */
function group<Shape extends z.ZodRawShape>(shape: Shape): z.ZodPrefault<z.ZodObject<Shape>> {
  return z.object(shape).prefault({} as never);
}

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
  /** 0 turns detection off. */
  deadlock: group({ stuckSeconds: z.number().min(0).max(86_400).default(10) }),
  heapDump: group({ enabled: z.boolean().default(false) }),
});

const connector = z.object({
  enabled: z.boolean().default(true),
  port: port.default(8080),
  address: z.string().min(1).optional(),
  protocol: z.string().default('HTTP/1.1'),
  scheme: z.enum(['http', 'https']).default('http'),
  SSLEnabled: z.boolean().default(false),
  /** As in Tomcat, 0 or -1 is no limit. */
  connectionTimeout: milliseconds.min(-1).default(20_000),
});

const servletContainer = z.object({
  servletContainer: group({
    version: schemaVersion,
    configDir: folder.default('config/servlet'),
    hostName: z
      .string()
      .regex(/^[\w.-]+$/, 'Expected a host name')
      .default('localhost'),
    jvmRoute: z.string().default('jvm1'),
    realm: group({ pathname: folder.default('tomcat-users.xml') }),
    connectors: z.array(connector).prefault([{}]),
    logs: group({
      accessLogDir: folder.default('serviceability/logs/access'),
      defaultAccessLogFormat: z.string().default('%h %l %u %t "%r" %s %b "%{Referer}i" "%{User-Agent}i"'),
      globalAccessLogging: z.boolean().default(true),
      perApplicationAccessLogging: z.boolean().default(true),
    }),
    threadPool: group({
      minSize: positive.default(25),
      maxSize: positive.default(200),
      keepAlivePeriod: positive.default(60_000),
    }),
  }),
});

const osgi = z.object({
  osgiConsole: group({ enabled: z.boolean().default(true), port: port.default(2401) }),
});

const management = z.object({
  jolokia: group({
    enabled: z.boolean().default(true),
    port: port.default(9875),
    address: z.string().min(1).optional(),
  }),
});

const deployer = z.object({
  deployer: group({
    version: schemaVersion,
    pickupDir: folder.default('pickup'),
    deploymentTimeoutSeconds: z.number().min(0).max(2_000_000).default(300),
    /** How long a replaced revision may go on serving the connections that it has. */
    drainSeconds: z.number().min(0).max(2_000_000).default(30),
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
      /** Some seconds of work, and a few hundred megabytes at worst. */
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
  /** If it is left out, every repository is in the chain. */
  repositoryChain: z.array(z.string()).optional(),
});

const io = z.object({ io: group({ workDirectory: folder.default('work') }) });

/** One schema for each `<name>.config`. */
export const configSchemas = { serviceability, servletContainer, osgi, management, deployer, repository, io };

export type ConfigName = keyof typeof configSchemas;
export type Config = { readonly [Name in ConfigName]: z.output<(typeof configSchemas)[Name]> };
export type ConnectorConfig = z.output<typeof connector>;
