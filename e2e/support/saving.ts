import { expect } from 'vitest';
import { writeFiles, type Files } from './files';
import type { TestServer } from './test-server';

/** Gives a function that saves in a watched folder. It returns once the server has said that the save is deployed. */
export function savingIn(folder: string, server: TestServer, patience?: { timeout: number }) {
  return async (files: Files) => {
    const count = server.logged('SPDE0010I').length;
    writeFiles(folder, files);
    await expect.poll(() => server.logged('SPDE0010I'), patience).toHaveLength(count + 1);
  };
}
