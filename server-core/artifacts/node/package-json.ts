import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { describeIssues } from '../../api/contract';
import { failure, reasonOf } from '../../api/failure';
import { parseJson } from '../../support/json';
import { decodeText, readBytes } from '../../support/text';
import type { ReadContext } from '../limits';

const label = z
  .string()
  .trim()
  .regex(/^\P{Cc}*$/u, 'Expected one line of text');

const packageSchema = z.object({
  name: label.optional(),
  version: label.optional(),
  // Published packages have `"main": false`, and npm ignores scripts that are not strings.
  main: z.string().optional().catch(undefined),
  scripts: z.record(z.string(), z.string().optional().catch(undefined)).catch({}),
  dependencies: z.record(z.string(), z.string()).default({}),
  dmStudio: z
    .strictObject({
      web: z.boolean().default(true),
      contextPath: z.string().optional(),
      accessLog: z.union([z.boolean(), z.string()]).optional(),
    })
    .prefault({}),
});

export type NodePackage = z.output<typeof packageSchema>;

export function parsePackageJson(bytes: Buffer): NodePackage {
  const parsed = packageSchema.safeParse(parseJson(decodeText(bytes)));
  if (!parsed.success) throw new Error(describeIssues(parsed.error));
  return parsed.data;
}

/** Reads a work copy's package.json, and rewrites it as UTF-8 if it is in another encoding. */
export async function readPackageJson(root: string, { location, limits }: ReadContext): Promise<NodePackage> {
  const file = path.join(root, 'package.json');
  try {
    const bytes = await readBytes(file, limits.descriptorBytes);
    const manifest = parsePackageJson(bytes);
    const text = decodeText(bytes);
    // Node and npm read this copy too, and they know only UTF-8.
    if (!bytes.equals(Buffer.from(text))) await writeFile(file, text);
    return manifest;
  } catch (error) {
    throw failure('SPDE3005E', { descriptor: 'package.json', location }, { reason: reasonOf(error) });
  }
}
