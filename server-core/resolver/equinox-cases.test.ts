import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeProblems } from '../api/resolution';
import { resolve } from './resolve';
import { bundleFrom } from './test-support/resolving';
import { listWires } from './wire-list';

interface Case {
  id: string;
  resolves: boolean;
  root: string;
  repository: string[];
  wires?: Record<string, string>;
}

/** Generated manifests, with the verdicts and the root's package wires that Equinox 3.18.200 gave on Java 17. */
const cases: Case[] = readFileSync(path.join(import.meta.dirname, 'test-support/equinox-cases.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.for([...new Set(cases.map(({ id }) => id.replace(/-\d+$/, '')))])(
  'agrees with Equinox on %s',
  async (topic) => {
    for (const { id, resolves, root, repository, wires } of cases.filter((each) =>
      each.id.startsWith(topic),
    )) {
      const resolution = await resolve({
        applications: [[bundleFrom(root)]],
        repository: repository.map((text) => bundleFrom(text)),
      });
      expect(resolution.isResolved, id).toBe(resolves);
      if (!resolution.isResolved) {
        expect(resolution.problems[0]?.chains[0]?.[0]?.bundle, id).toBe('app 1.0.0');
        expect(resolution.problems[0]!.message + describeProblems(resolution.problems), id).not.toMatch(
          /\([&|!]\(|\(\S+=\S+\)|undefined/,
        );
      } else if (wires) {
        const own = listWires(resolution.wirings).filter(
          ({ requirer, namespace }) => requirer === 'app@1.0.0' && namespace === 'osgi.wiring.package',
        );
        expect(Object.fromEntries(own.map(({ name, provider }) => [name, provider])), id).toEqual(wires);
      }
    }
  },
);
