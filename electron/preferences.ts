import { readFileSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';

const schema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional().catch(undefined),
  isMaximized: z.boolean().optional().catch(undefined),
  /** The one that was last chosen in the window. */
  home: z.string().min(1).optional().catch(undefined),
});

type Values = z.output<typeof schema>;

/** What the desktop app remembers of itself. It is a convenience, so a file that can't be read or written is passed over. */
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
      // It lasts for this run.
    }
  }
}
