import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { errorCode } from '../../../support/files';
import type { ImportPolicy } from './import-policy';

/** Checks one resolution of a module, for CommonJS and ES modules alike. */
export class LoadGuard {
  private readonly parent?: string;

  /** `notFound` is the loader's own error code. A refusal keeps it, so optional loading still works. */
  constructor(
    private readonly policy: ImportPolicy,
    private readonly request: string,
    parent: string | undefined,
    private readonly notFound: 'MODULE_NOT_FOUND' | 'ERR_MODULE_NOT_FOUND',
  ) {
    this.parent = fileOf(parent);
  }

  /** Checks the path or URL that Node resolved the request to. */
  found(location: string): void {
    const file = fileOf(location);
    if (file !== undefined) this.check(file);
  }

  failed(error: unknown): never {
    if (errorCode(error) === this.notFound) this.check(undefined);
    throw error;
  }

  private check(file: string | undefined): void {
    const refusal = this.parent && this.policy.whyRefused(this.request, this.parent, file);
    if (refusal) throw Object.assign(new Error(refusal), { code: this.notFound });
  }
}

function fileOf(location: string | undefined): string | undefined {
  if (location?.startsWith('file:')) return fileURLToPath(location);
  return location !== undefined && path.isAbsolute(location) ? location : undefined;
}
