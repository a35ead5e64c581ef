import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { projectRoot } from '../../../e2e/support/files';
import { runCommandLine } from '../../cli/program';
import { configFileNames } from '../../config/file-names';
import { parseConfig } from '../../config/read-config';
import type { ConfigName } from '../../config/schemas';
import { catalogue } from './catalogue';
import type { LogCodeDefinition } from './definition';

const advice = Object.values<LogCodeDefinition>(catalogue)
  .filter(({ whyNotHere }) => !whyNotHere)
  .flatMap(({ cause, remedy = '' }) => [cause, remedy])
  .join('\n');

/** Each pattern's first group, once. A pattern that finds nothing would check nothing, so that fails. */
function named(pattern: RegExp, text = advice): string[] {
  const names = new Set([...text.matchAll(pattern)].map((match) => match[1]!));
  expect(names.size, String(pattern)).toBeGreaterThan(0);
  return [...names];
}

async function helpOf(...command: string[]): Promise<string> {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    await runCommandLine([...command, '--help']);
    return write.mock.calls.map(([text]) => String(text)).join('');
  } finally {
    write.mockRestore();
  }
}

test('the commands and flags that causes and remedies name exist', async () => {
  const flagsByCommand = new Map<string, string[]>();
  for (const command of named(/^ {2}([a-z][\w-]*)/gm, await helpOf()))
    flagsByCommand.set(command, named(/^ {2}(?:-\w, )?(--[\w-]+)/gm, await helpOf(command)));

  const wrongLines = named(/'dm-studio ([^']+)'/g).filter((line) => {
    const [command, ...words] = line.split(' ');
    const flags = flagsByCommand.get(command!);
    return !flags || words.some((word) => word.startsWith('-') && !flags.includes(word));
  });
  expect(wrongLines).toEqual([]);

  const allFlags = [...flagsByCommand.values()].flat();
  expect(named(/(?<!javac )(--[\w-]+)/g).filter((flag) => !allFlags.includes(flag))).toEqual([]);
});

test('the config files and settings that causes and remedies name exist', () => {
  expect(named(/(\w+\.config)\b/g).filter((file) => !configFileNames.includes(file))).toEqual([]);

  // The reader objects to null as the value of a setting that it knows, and ignores any other key.
  const unknown = named(/('\w+(?:\.\w+)+' in \w+)\.config/g).filter((mention) => {
    const [, setting = '', file] = /'(.*)' in (.*)/.exec(mention)!;
    const written = setting.split('.').reduceRight<unknown>((value, key) => ({ [key]: value }), null);
    const { messages } = parseConfig(file as ConfigName, JSON.stringify(written), `${file}.config`);
    return !messages.some(({ inserts }) => inserts.path === setting);
  });
  expect(unknown).toEqual([]);
});

test('the pages of the manual that causes and remedies name exist', () => {
  const pages = named(/(docs\/[\w-]+\.md)/g);
  expect(pages.filter((page) => !existsSync(path.join(projectRoot, page)))).toEqual([]);
});

test('the views, tabs and buttons that causes and remedies name exist', () => {
  const renderer = path.join(projectRoot, 'renderer');
  const source = readdirSync(renderer, { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.test)\.tsx?$/.test(name))
    .map((name) => readFileSync(path.join(renderer, name), 'utf8'))
    .join();
  const labels = [...named(/the ([A-Z]\w+) (?:view|tab)\b/g), ...named(/'([^']+)' in the window/g)];
  // A label is a string, or an element's text on a line of its own.
  const isShown = (label: string) => new RegExp(`(['"]|^ +)${label}(['"]|$)`, 'm').test(source);
  expect(labels.filter((label) => !isShown(label))).toEqual([]);
});
