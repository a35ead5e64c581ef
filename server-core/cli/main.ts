#!/usr/bin/env node
import { runCommandLine } from './program';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => undefined);

void runCommandLine(process.argv.slice(2)).then((status) => (process.exitCode = status));
