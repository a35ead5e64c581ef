import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { catalogue, subsystemOf, type KnownLogCode } from '../server-core/api/log-codes/catalogue';
import type { LogCodeDefinition } from '../server-core/api/log-codes/definition';
import { projectRoot } from '../e2e/support/files';

const pages = [
  'README.md',
  ...readdirSync(path.join(projectRoot, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));

const read = (page: string) => readFileSync(path.join(projectRoot, page), 'utf8');

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string) {
  const prose = read(page).replace(/^ *```[^]*?^ *```/gm, '');
  return [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('the page of log codes is the catalogue (npx vitest run docs -u rewrites it)', async () => {
  const cell = (text = '') => text.replace(/[\\<|]/g, '\\$&');
  const entries = Object.entries<LogCodeDefinition>(catalogue).sort(([one], [other]) =>
    one.localeCompare(other),
  );
  const table = (isHistorical: boolean) =>
    entries
      .filter(([, { whyNotHere }]) => isHistorical === (whyNotHere !== undefined))
      .map(([code, { message, cause, remedy, whyNotHere }]) => [
        code,
        message,
        cause,
        remedy,
        ...(whyNotHere ? [whyNotHere] : []),
      ])
      .map((cells) => `| ${cells.map(cell).join(' | ')} |`)
      .join('\n');
  const subsystems = new Set(
    entries.map(([code]) => `\`${code.slice(2, 4)}\` ${subsystemOf(code as KnownLogCode)}`),
  );
  const page = `# Log codes

A code is \`SP\`, a subsystem, a number and a severity (\`E\`, \`W\` or \`I\`). Numbers from 3000 are dm Studio's own; the
others mean what they do in dm Server. \`dm-studio explain CODE\` prints one entry. This page is generated from
\`server-core/api/log-codes\`.

The subsystems are ${[...subsystems].join(', ')}.

| Code | Message | Cause | Remedy |
| --- | --- | --- | --- |
${table(false)}

## Only in dm Server's logs

| Code | Message | Cause | Remedy | Why dm Studio never writes it |
| --- | --- | --- | --- | --- |
${table(true)}
`;
  await expect(page).toMatchFileSnapshot(path.join(projectRoot, 'docs/log-codes.md'));
});

test.for(pages)('the files and codes that %s names exist', (page) => {
  const text = read(page);
  const found = (pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]!);
  const links = found(/\]\((?!https?:)([^)#]+)/g).map((link) => path.join(path.dirname(page), link));
  const sources = found(/`((?:server-core|electron|renderer|resources|e2e|\.ci)\/[\w./-]*)`/g);
  expect([...links, ...sources].filter((file) => !existsSync(path.join(projectRoot, file)))).toEqual([]);
  expect(found(/\b(SP[A-Z]{2}\d{4}[EWI])\b/g).filter((code) => !(code in catalogue))).toEqual([]);
});

test.for(pages)('the headings that %s links to exist', (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g)];
  const broken = links.filter(
    ([, file, anchor]) => !anchorsOf(file ? path.join(path.dirname(page), file) : page).includes(anchor!),
  );
  expect(broken.map(([, file, anchor]) => `${file}#${anchor}`)).toEqual([]);
});

test('the README links to every page', () => {
  const readme = read('README.md');
  expect(pages.filter((page) => page !== 'README.md' && !readme.includes(`](${page})`))).toEqual([]);
});
