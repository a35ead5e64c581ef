import path from 'node:path';

/** Where the product's own files are. */
export interface Installation {
  readonly cli: string;
  /**
   * The script that runs the command line on Electron's own Node. Only a packaged build has it, and on
   * Windows its name ends in `.cmd`.
   */
  readonly packagedCommand: string;
  readonly preload: string;
  readonly renderer: string;
  readonly regionAgent: string;
  readonly bundleHost: string;
  readonly toolWrapper: string;
  readonly shellHost: string;
  readonly spareRegion: string;
  /** `jvmHost` is the JVM host's source. A packaged build has it compiled, with its jars, in `jvmRuntime`. */
  readonly jvmHost: string;
  readonly jvmRuntime: string;
  /** The source of the small programs that call Maven's resolver and bnd. */
  readonly toolSources: string;
  /** The server's own parts of the bundles in `ext`. */
  readonly extSources: string;
  readonly templates: string;
  readonly homeTemplate: string;
  readonly examples: string;
  readonly icon: string;
}

export function installationAt(root: string): Installation {
  return {
    cli: path.join(root, 'dist', 'cli', 'dm-studio.cjs'),
    packagedCommand: path.join(root, 'bin', 'dm-studio'),
    preload: path.join(root, 'dist', 'preload', 'preload.cjs'),
    renderer: path.join(root, 'dist', 'renderer'),
    regionAgent: path.join(root, 'dist', 'region', 'agent.cjs'),
    bundleHost: path.join(root, 'dist', 'region', 'bundle-host.cjs'),
    toolWrapper: path.join(root, 'dist', 'region', 'tool-wrapper.cjs'),
    shellHost: path.join(root, 'dist', 'region', 'shell-host.cjs'),
    spareRegion: path.join(root, 'dist', 'region', 'spare.cjs'),
    jvmHost: path.join(root, 'resources', 'jvm-host'),
    jvmRuntime: path.join(root, 'dist', 'jvm'),
    toolSources: path.join(root, 'resources', 'tools'),
    extSources: path.join(root, 'resources', 'ext'),
    templates: path.join(root, 'resources', 'templates'),
    homeTemplate: path.join(root, 'resources', 'home'),
    examples: path.join(root, 'resources', 'examples'),
    icon: path.join(root, 'resources', 'icon.png'),
  };
}

/** Every built program is two folders below the root, in `dist/<program>`. */
export function builtRoot(): string {
  return path.resolve(__dirname, '..', '..');
}
