import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { catalogue } from '../../server-core/api/log-codes/catalogue';
import type { LogCodeDefinition } from '../../server-core/api/log-codes/definition';
import { projectRoot } from '../support/files';

const pages = [
  'README.md',
  ...readdirSync(path.join(projectRoot, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));

test('the page of log codes is the catalogue (npx vitest run -u docs rewrites it)', async () => {
  const cell = (text = '') => text.replace(/[\\<|]/g, '\\$&');
  const rows = Object.entries<LogCodeDefinition>(catalogue)
    .sort(([one], [other]) => one.localeCompare(other))
    .map(
      ([code, { message, cause, remedy }]) =>
        `| ${code} | ${cell(message)} | ${cell(cause)} | ${cell(remedy)} |`,
    );
  const page = `# Log codes

A code is \`SP\`, a subsystem, a number and a severity (\`E\`, \`W\` or \`I\`). Numbers from 3000 are dm Studio's own; the
others mean what they do in dm Server. This page is generated from \`server-core/api/log-codes\`.

| Code | Message | Cause | Remedy |
| --- | --- | --- | --- |
${rows.join('\n')}
`;
  await expect(page).toMatchFileSnapshot(path.join(projectRoot, 'docs/log-codes.md'));
});

test.for(pages)('the files and codes that %s names exist', (page) => {
  const text = readFileSync(path.join(projectRoot, page), 'utf8');
  const found = (pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]!);
  const links = found(/\]\((?!https?:)([^)#]+)/g).map((link) => path.join(path.dirname(page), link));
  const sources = found(/`((?:server-core|electron|renderer|resources|e2e|\.ci)\/[\w./-]*)`/g);
  expect([...links, ...sources].filter((file) => !existsSync(path.join(projectRoot, file)))).toEqual([]);
  expect(found(/\b(SP[A-Z]{2}\d{4}[EWI])\b/g).filter((code) => !(code in catalogue))).toEqual([]);
});
