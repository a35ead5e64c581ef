import { existsSync } from 'node:fs';
import type { Installation } from '../../support/installation';

const COMMANDS = { startup: 'start', shutdown: 'stop', jconsole: 'jconsole' };

/** The scripts of a home's `bin`, by file name. Each only calls the CLI, since it is never rewritten. */
export function launchScripts({ cli, packagedCommand }: Installation): [name: string, text: string][] {
  // A machine with the packaged app may have no Node.
  const isPackaged = existsSync(packagedCommand) || existsSync(`${packagedCommand}.cmd`);
  return Object.entries(COMMANDS).flatMap(([name, command]) => [
    [
      `${name}.sh`,
      isPackaged ? shellScript('exec', packagedCommand, command) : shellScript('exec node', cli, command),
    ],
    [
      `${name}.bat`,
      isPackaged ? batchScript('call', `${packagedCommand}.cmd`, command) : batchScript('node', cli, command),
    ],
  ]);
}

function shellScript(runner: string, cli: string, command: string): string {
  return `#!/bin/sh
home=$(CDPATH= cd -- "$(dirname -- "$0")/.." && pwd)
cli='${cli.replaceAll("'", `'\\''`)}'
[ -f "$cli" ] && ${runner} "$cli" ${command} --home "$home" "$@"
exec dm-studio ${command} --home "$home" "$@"
`;
}

function batchScript(runner: string, cli: string, command: string): string {
  const script = `@echo off
setlocal
chcp 65001 >nul
set "cli=${cli.replaceAll('%', '%%')}"
if not exist "%cli%" goto installed
${runner} "%cli%" ${command} --home "%~dp0.." %*
exit /b %errorlevel%
:installed
call dm-studio ${command} --home "%~dp0.." %*
exit /b %errorlevel%
`;
  return script.replaceAll('\n', '\r\n');
}
