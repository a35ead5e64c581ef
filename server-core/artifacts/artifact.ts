import type { Identity } from '../api/application';
import type { ModularArtifact } from './modular/model';
import type { NodePackage } from './node/package-json';

export interface WebArtifact extends Identity {
  readonly type: 'war' | 'site';
  readonly root: string;
  readonly contextPath: string;
  /** It needs Tomcat. */
  readonly isJava?: boolean;
  /** Its Web-AccessLog header. */
  readonly accessLog?: string;
}

export interface NodeArtifact extends Identity {
  readonly type: 'node';
  readonly root: string;
  /** Absent for a worker. */
  readonly contextPath?: string;
  readonly manifest: NodePackage;
}

export interface LibraryArtifact extends Identity {
  readonly type: 'library';
  readonly file: string;
}

export type PlainArtifact = WebArtifact | NodeArtifact;

/** An unpacked artifact, understood. */
export type Artifact = PlainArtifact | ModularArtifact | LibraryArtifact;
