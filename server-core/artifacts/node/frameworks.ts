/** The common frameworks: how they build, what they make, and how that starts. */
import path from 'node:path';
import type { Invocation } from './launchers';
import { allDependenciesOf, type NodePackage } from './package-json';

export interface ServerOutput {
  /** A pattern for the file that shows that the build has made a server. */
  readonly file: string;
  /** Without this, `node` runs that file. */
  readonly command?: string;
}

export interface Framework {
  readonly dependency: string;
  /** For a project that has no `build` script. */
  readonly build?: string;
  readonly servers?: readonly ServerOutput[];
  /** A command that serves the output, if that is neither a server nor a site. */
  readonly preview?: Required<ServerOutput>;
  /** Patterns for folders of static output, beyond the usual ones. */
  readonly sites?: readonly string[];
  /** A file that shows that the build has made a site, which the framework's server refuses to run. */
  readonly exportMarker?: string;
  readonly env?: Readonly<Record<string, string>>;
  /** The framework makes an API, which works as well at a context path as at the root of a host. */
  readonly hasNoPages?: boolean;
}

const NITRO = { servers: [{ file: '.output/server/index.mjs' }], sites: ['.output/public'] };

/** A framework comes before the bundler that it is built on. */
const FRAMEWORKS: readonly Framework[] = [
  {
    dependency: 'next',
    build: 'next build',
    servers: [{ file: '.next/BUILD_ID', command: 'next start' }],
    exportMarker: '.next/export-detail.json',
  },
  { dependency: 'nuxt', build: 'nuxt build', ...NITRO },
  { dependency: '@solidjs/start', ...NITRO },
  { dependency: '@tanstack/react-start', ...NITRO },
  {
    dependency: '@sveltejs/kit',
    build: 'vite build',
    servers: [{ file: 'build/index.js' }],
    preview: { file: '.svelte-kit/output/server/index.js', command: 'vite preview --port $PORT' },
    // Without these variables SvelteKit takes itself for an https site, and refuses each form as posted from elsewhere.
    env: { PROTOCOL_HEADER: 'x-forwarded-proto', HOST_HEADER: 'x-forwarded-host' },
  },
  {
    dependency: '@nestjs/core',
    servers: [{ file: 'dist/main.js' }, { file: 'dist/src/main.js' }],
    hasNoPages: true,
  },
  { dependency: '@astrojs/node', servers: [{ file: 'dist/server/entry.mjs' }] },
  { dependency: '@angular/ssr', servers: [{ file: 'dist/*/server/server.mjs' }], sites: ['dist/*/browser'] },
  { dependency: '@angular/core', sites: ['dist/*/browser'] },
  { dependency: '@react-router/dev', sites: ['build/client'] },
  { dependency: '@remix-run/dev', sites: ['build/client'] },
  { dependency: 'gatsby', sites: ['public'] },
  { dependency: 'hexo', sites: ['public'] },
  { dependency: 'vitepress', sites: ['.vitepress/dist', '*/.vitepress/dist'] },
  ...[
    'astro',
    '@docusaurus/core',
    '@11ty/eleventy',
    'react-scripts',
    '@vue/cli-service',
    '@rsbuild/core',
    'parcel',
    'html-webpack-plugin',
  ].map((dependency) => ({ dependency })),
  { dependency: 'vite' },
];

/** Each of these rebuilds on every change, and has a production counterpart. */
const DEVELOPMENT_SERVER = new RegExp(
  `^(${[
    '(vite|next|nuxt|nuxi|rsbuild)( dev| serve| -.*|$)',
    '(astro|remix|react-router|vinxi|vitepress|svelte-kit) dev',
    '(ng|vue-cli-service|webpack|webpack-cli|rspack) (serve|s)',
    '(react-scripts|craco|react-app-rewired|docusaurus|nest) start',
    'webpack-dev-server',
    'gatsby develop',
    'hexo server',
    'parcel(?! build)',
    '(@11ty/)?eleventy .*--serve',
  ].join('|')})( |$)`,
);

export function frameworkOf(manifest: NodePackage): Framework | undefined {
  const dependencies = allDependenciesOf(manifest);
  return FRAMEWORKS.find(({ dependency }) => dependency in dependencies);
}

export function isDevelopmentServer({ program = '', args }: Invocation): boolean {
  return DEVELOPMENT_SERVER.test([path.basename(program), ...args].join(' '));
}
