#!/usr/bin/env node
import { useCodeCache } from '../support/code-cache';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => undefined);

useCodeCache(__dirname);
void import('./program').then(async ({ runCommandLine }) => {
  process.exitCode = await runCommandLine(process.argv.slice(2));
});
