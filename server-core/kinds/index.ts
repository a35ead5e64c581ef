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
  // Before WARs, since a WAR that imports packages is a bundle.
  osgiKind,
  warKind,
  nodeKind,
  // Before sites, so that a WAR's JSPs and protected files are never served as plain files.
  unpackedWarKind,
  siteKind,
];

export const kinds = new KindRegistry(kindList);
