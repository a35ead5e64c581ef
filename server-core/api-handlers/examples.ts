import path from 'node:path';
import { z } from 'zod';
import type { ExampleInfo } from '../api/application';
import { readText } from '../support/text';

const indexSchema = z.array(
  z.object({
    title: z.string(),
    summary: z.string(),
    type: z.string(),
    path: z.string(),
    companions: z.array(z.string()).default([]),
  }),
);

export async function listExamples(folder: string): Promise<ExampleInfo[]> {
  const index = indexSchema.parse(JSON.parse(await readText(path.join(folder, 'index.json'))));
  const inFolder = (relative: string): string => path.join(folder, relative);
  return index.map((example) => ({
    ...example,
    path: inFolder(example.path),
    companions: example.companions.map(inFolder),
  }));
}
