import path from 'node:path';
import { explain, type Message } from '../api/message';
import { dryRun, type DryRunResult } from '../dry-run/dry-run';
import { resolveHome } from '../kernel/home/home';
import { repositoryOfHome, repositoryOfPatterns } from '../kernel/offline';
import { BUNDLE, EXECUTION_ENVIRONMENT, HOST, PACKAGE } from '../osgi/bundle';
import { print, printJson, printProblem, printTable, printWarning } from './output';

export interface ResolveOptions {
  readonly home?: string;
  readonly configDir?: string;
  readonly repository?: readonly string[];
  readonly each?: boolean;
  readonly json?: boolean;
}

export async function resolve(artifacts: readonly string[], options: ResolveOptions): Promise<number> {
  const { repository, configDir } = options;
  const offline = await (repository
    ? repositoryOfPatterns(repository, printWarning)
    : repositoryOfHome({ home: resolveHome(options.home), configDir }, printWarning));
  let status = 0;
  for (const set of options.each ? artifacts.map((artifact) => [artifact]) : [artifacts]) {
    const result = await dryRun(
      set.map((artifact) => path.resolve(artifact)),
      { ...offline, signal: new AbortController().signal },
    );
    result.warnings.forEach(printWarning);
    (options.json ? printAsJson : printAsText)(set, result);
    if (result.failures.length > 0) status = 1;
  }
  return status;
}

function printAsJson(artifacts: readonly string[], { wires, failures }: DryRunResult): void {
  printJson({ artifacts, resolved: failures.length === 0, wires, problems: failures.flatMap(problemsOf) });
}

function problemsOf(failure: Message): object[] {
  const { code, problems } = failure;
  const { message, remedy } = explain(failure);
  return (
    problems?.map((problem) => ({ ...problem, code })) ?? [
      { kind: 'invalid-artifact', message, fix: remedy, code },
    ]
  );
}

function printAsText(artifacts: readonly string[], { wires, failures }: DryRunResult): void {
  failures.forEach(printProblem);
  if (failures.length > 0) return;
  print(`Resolved ${artifacts.join(', ')}${wires.length === 0 ? ', with nothing to wire.' : ':'}`);
  printTable(
    wires.map(({ requirer, namespace, name, provider }) => [
      `  ${requirer}`,
      `${NOUNS.get(namespace) ?? namespace} ${name}`,
      `from ${provider}`,
    ]),
  );
}

const NOUNS = new Map([
  [PACKAGE, 'package'],
  [BUNDLE, 'bundle'],
  [HOST, 'host'],
  [EXECUTION_ENVIRONMENT, 'environment'],
]);
