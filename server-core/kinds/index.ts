import { jarFolderKind, jarKind } from './jar/jar-kind';
import { javaProjectKind } from './java-project/java-project-kind';
import type { ArtifactKind } from './kind';
import { libraryKind } from './library/library-kind';
import { nodeKind } from './node/node-kind';
import { osgiKind } from './osgi/osgi-kind';
import { KindRegistry } from './registry';
import { siteKind } from './site/site-kind';
import { unpackedWarKind, warKind } from './war/war-kind';

/** Every kind of artifact. The first that detects an artifact gets it. */
export const kindList: readonly ArtifactKind[] = [
  libraryKind,
  // Before the kinds that it builds, since a project may hold their files among its sources.
  javaProjectKind,
  // Before WARs and jars, since a WAR that imports packages is a bundle, and so is a jar with a symbolic name.
  osgiKind,
  warKind,
  jarKind,
  nodeKind,
  // Before sites, so that a WAR's JSPs and protected files are never served as plain files.
  unpackedWarKind,
  siteKind,
  // After sites, which may offer a jar for download.
  jarFolderKind,
];

export const kinds = new KindRegistry(kindList);
