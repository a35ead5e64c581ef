/** The schema of servletContainer.config, which uses Tomcat's names for its keys. */
import { z } from 'zod';
import { folder, group, port, positive, schemaVersion } from './values';

export const DEFAULT_ACCESS_PATTERN = '%h %l %u %t "%r" %s %b "%{Referer}i" "%{User-Agent}i"';
export const DEFAULT_KEYSTORE = 'config/management/keystore';
/** Java's default password, which most keystores have. */
export const DEFAULT_KEYSTORE_PASSWORD = 'changeit';
const COMPRESSIBLE =
  'text/html,text/xml,text/plain,text/css,text/javascript,application/javascript,application/json,application/xml,image/svg+xml';

/** The longest delay that a timer accepts. */
const milliseconds = z.int().max(2 ** 31 - 1);
const word = z.string().min(1);

/** As in Tomcat, -1 is no limit. */
const limit = z
  .int()
  .min(-1)
  .max(2 ** 31 - 1);
const solidusHandling = z
  .string()
  .toLowerCase()
  .pipe(z.enum(['reject', 'decode', 'passthrough']));
const relaxedCharacters = z.string().regex(/^["<>[\\\]^`{|}, ]*$/, 'Expected some of " < > [ \\ ] ^ ` { | }');

/** The keys that Tomcat itself acts on. One that is left out takes the default of the application's Tomcat. */
const tomcatKeys = z
  .object({
    maxPostSize: limit,
    maxSavePostSize: limit,
    maxSwallowSize: limit,
    maxParameterCount: limit,
    maxPartCount: limit,
    maxPartHeaderSize: limit,
    maxCookieCount: limit,
    maxHeaderCount: limit,
    asyncTimeout: limit,
    relaxedPathChars: relaxedCharacters,
    relaxedQueryChars: relaxedCharacters,
    encodedSolidusHandling: solidusHandling,
    encodedReverseSolidusHandling: solidusHandling,
    URIEncoding: word,
    useBodyEncodingForURI: z.boolean(),
    parseBodyMethods: word,
    allowTrace: z.boolean(),
  })
  .partial();

export const TOMCAT_KEYS = tomcatKeys.keyof().options;

/** The keys of an HTTPS connector. A value that this schema refuses closes the connector. */
const tlsKeys = z.object({
  sslProtocol: z.enum(['TLS', 'TLSv1.2', 'TLSv1.3']).default('TLS'),
  keystoreFile: folder.optional(),
  keystorePass: z.string().default(DEFAULT_KEYSTORE_PASSWORD),
  keyPass: z.string().optional(),
  keyAlias: word.optional(),
  truststoreFile: folder.optional(),
  truststorePass: z.string().optional(),
  // An unrecognised value requires a certificate, since falling back on the default would let everyone in.
  clientAuth: z
    .unknown()
    .optional()
    .transform((value) => (value === 'want' ? value : ![undefined, false, 'false'].includes(value as never))),
});

export const TLS_KEYS = tlsKeys.keyof().options;

/** The keys for an AJP connector's secret. A value that this schema refuses closes the connector. */
const ajpSecretKeys = z.object({
  secret: word.optional(),
  /** Tomcat 7's name for `secret`. */
  requiredSecret: word.optional(),
});

export const AJP_SECRET_KEYS = ajpSecretKeys.keyof().options;

const connector = z.object({
  ...tomcatKeys.shape,

  enabled: z.boolean().default(true),
  port: port.default(8080),
  address: word.optional(),
  protocol: z
    .string()
    .regex(/^HTTP\/1\.1$|^AJP\/1\.3$|^org\.apache\..*(http11|ajp)/i, 'Expected HTTP/1.1 or AJP/1.3')
    .default('HTTP/1.1'),
  scheme: z.enum(['http', 'https']).default('http'),
  secure: z.boolean().default(false),
  /** As in Tomcat, 0 or -1 is no limit. */
  connectionTimeout: milliseconds.min(-1).default(20_000),
  redirectPort: port.min(1).optional(),
  maxThreads: positive.optional(),
  acceptCount: z.int().min(0).optional(),

  compression: z
    .union(
      [
        z.enum(['off', 'on', 'force']),
        z.boolean().transform((isOn) => (isOn ? 'on' : 'off')),
        z.int().min(0),
      ],
      'Expected "on", "off", "force" or a number of bytes',
    )
    .default('off'),
  compressionMinSize: z.int().min(0).default(2048),
  compressibleMimeType: word.default(COMPRESSIBLE),
  /** Tomcat 6's spelling of `compressibleMimeType`. */
  compressableMimeType: word.optional(),

  SSLEnabled: z.boolean().optional(),
  ...tlsKeys.shape,
  ...ajpSecretKeys.shape,
  packetSize: z.int().min(8192).max(65_536).default(8192),
});

export type ConnectorConfig = z.output<typeof connector>;

export function protocolOf({
  protocol,
  scheme,
  SSLEnabled = scheme === 'https',
}: ConnectorConfig): 'http' | 'https' | 'ajp' {
  return /ajp/i.test(protocol) ? 'ajp' : SSLEnabled ? 'https' : 'http';
}

/** Each WAR has one connector in Tomcat, whichever port a request came by, so the first value of each key holds for all. */
export function tomcatSettingsOf(connectors: readonly ConnectorConfig[]): Record<string, string> {
  return Object.fromEntries(
    TOMCAT_KEYS.flatMap((key) => {
      const value = connectors.find((each) => each.enabled && each[key] !== undefined)?.[key];
      return value === undefined ? [] : [[key, String(value)]];
    }),
  );
}

export const servletContainer = z.object({
  servletContainer: group({
    version: schemaVersion,
    configDir: folder.default('config/servlet'),
    hostName: z
      .string()
      .regex(/^[\w.-]+$/, 'Expected a host name')
      .default('localhost'),
    allowedHosts: z
      .array(
        z
          .string()
          .regex(/^(\*\.)?[\w-][\w.-]*$/, 'Expected a name such as shop.example or *.example, with no port')
          .transform((name) => name.toLowerCase().replace(/\.$/, '')),
      )
      .optional(),
    jvmRoute: z
      .string()
      .regex(/^[\w-]*$/, 'Expected letters, digits, hyphens and underscores')
      .default('jvm1'),
    /** `pathname` is absent only after a mistake in this group. */
    realm: group({ pathname: folder.default('tomcat-users.xml').optional(), digest: word.optional() }),
    connectors: z
      .array(connector)
      .prefault([{}, { port: 8443, scheme: 'https' }, { port: 8009, protocol: 'AJP/1.3' }]),
    logs: group({
      accessLogDir: folder.default('serviceability/logs/access'),
      defaultAccessLogFormat: z.string().default(DEFAULT_ACCESS_PATTERN),
      globalAccessLogging: z.boolean().default(true),
      perApplicationAccessLogging: z.boolean().default(true),
    }),
    threadPool: group({ maxSize: positive.optional() }),
    cluster: z
      .object({
        redis: z
          .string()
          .regex(/^rediss?:\/\/\S+$/, 'Expected a URL such as redis://localhost:6379')
          .refine((url) => URL.canParse(url), 'Expected a URL')
          .optional(),
        /** Clusters with different names can share one Redis. */
        name: z
          .string()
          .regex(/^[\w-]+$/, 'Expected letters, digits, hyphens and underscores')
          .default('dm-studio'),
      })
      .optional(),
  }),
});
