import path from 'node:path';
import { z } from 'zod';
import { applicationTypes, type ExampleInfo } from '../api/application';
import { readText } from '../support/text';

const indexSchema = z.array(
  z.object({ title: z.string(), summary: z.string(), type: z.enum(applicationTypes), path: z.string() }),
);

export async function listExamples(folder: string): Promise<ExampleInfo[]> {
  const index = indexSchema.parse(JSON.parse(await readText(path.join(folder, 'index.json'))));
  return index.map((example) => ({ ...example, path: path.join(folder, example.path) }));
}
