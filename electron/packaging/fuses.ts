import { FuseV1Options, FuseVersion, type FuseV1Config } from '@electron/fuses';

/**
 * Most hardening fuses keep a signed binary from running code that is not its own. This binary exists to run
 * the user's code, so the fuses are set one by one, not by the usual recipe.
 */
export const fuses: FuseV1Config = {
  version: FuseVersion.V1,
  // Regions, their forks and the command line are this binary as Node, where the user has no other.
  [FuseV1Options.RunAsNode]: true,
  // Regions need NODE_OPTIONS and NODE_EXTRA_CA_CERTS as they would on any Node.
  [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: true,
  // A start script may say --inspect, and beside RunAsNode refusing it would protect nothing.
  [FuseV1Options.EnableNodeCliInspectArguments]: true,
  // The window keeps no cookies, and this would ask for the system's keychain at the first start.
  [FuseV1Options.EnableCookieEncryption]: false,
  // There is no asar: another Node and the JVM read our files, and neither can look into one.
  [FuseV1Options.OnlyLoadAppFromAsar]: false,
  [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: false,
  // We have no snapshot of our own.
  [FuseV1Options.LoadBrowserProcessSpecificV8Snapshot]: false,
  // The page comes from a scheme of our own, so `file:` needs no more than it has in a browser.
  [FuseV1Options.GrantFileProtocolExtraPrivileges]: false,
};
