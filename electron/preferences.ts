import { readFileSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';

const schema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional().catch(undefined),
  isMaximized: z.boolean().optional().catch(undefined),
  /** The home that was last chosen in the window. */
  home: z.string().min(1).optional().catch(undefined),
  /** Where the last file dialog ended. */
  dialogFolder: z.string().min(1).optional().catch(undefined),
});

type Values = z.output<typeof schema>;

/** The desktop app's own settings. Being only a convenience, they ignore errors in reading and writing. */
export class Preferences {
  values: Values = {};

  constructor(private readonly file: string) {
    try {
      this.values = schema.parse(JSON.parse(readFileSync(file, 'utf8')));
    } catch {
      // The defaults apply.
    }
  }

  change(change: Values): void {
    this.values = { ...this.values, ...change };
    try {
      writeFileAtomic.sync(this.file, JSON.stringify(this.values));
    } catch {
      // The change still applies until the app quits.
    }
  }
}
