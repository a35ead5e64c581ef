const COMMANDS = { startup: 'start', shutdown: 'stop', jconsole: 'jconsole' };

/** The scripts of a home's `bin`, by file name. They only hand over, since they are never rewritten. */
export function launchScripts(cli: string): [name: string, text: string][] {
  return Object.entries(COMMANDS).flatMap(([name, command]) => [
    [`${name}.sh`, shellScript(cli, command)],
    [`${name}.bat`, batchScript(cli, command)],
  ]);
}

function shellScript(cli: string, command: string): string {
  return `#!/bin/sh
home=$(CDPATH= cd -- "$(dirname -- "$0")/.." && pwd)
cli='${cli.replaceAll("'", `'\\''`)}'
[ -f "$cli" ] && exec node "$cli" ${command} --home "$home" "$@"
exec dm-studio ${command} --home "$home" "$@"
`;
}

function batchScript(cli: string, command: string): string {
  const script = `@echo off
setlocal
chcp 65001 >nul
set "cli=${cli.replaceAll('%', '%%')}"
if not exist "%cli%" goto installed
node "%cli%" ${command} --home "%~dp0.." %*
exit /b %errorlevel%
:installed
call dm-studio ${command} --home "%~dp0.." %*
exit /b %errorlevel%
`;
  return script.replaceAll('\n', '\r\n');
}
