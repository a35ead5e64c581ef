import type { Evidence } from '../../api/message';

const KEPT_LINES = 40;
/** Enough to show where an error came from. A framework's stack would push all else out. */
const KEPT_FRAMES = 4;
const FRAME = /^\s+(at |\.\.\. \d+ )/;
const ERROR =
  /^(?:Caused by: |Exception in thread "[^"]*" |Error: |\s+(?=java\.\S+Error: )|(?=[\w.$]+(?:Exception|Error)(?::|$)))(.+)/;
/** Spring Boot explains the failures that it knows below this line. */
const ANALYSIS = 'Description:';

/** Keeps what a Java program's output says about why it ended. */
export class LastWords {
  private readonly lines: string[] = [];
  private frames = 0;
  private error?: string;
  private analysis?: string;

  read(line: string): void {
    this.frames = FRAME.test(line) ? this.frames + 1 : 0;
    if (line.trim() === '' || this.frames > KEPT_FRAMES) return;
    if (this.lines.at(-1) === ANALYSIS) this.analysis = line.trim();
    this.error = ERROR.exec(line)?.[1] ?? this.error;
    if (this.lines.push(line) > KEPT_LINES) this.lines.shift();
  }

  get evidence(): Evidence {
    return { reason: this.analysis ?? this.error, detail: this.lines.join('\n') };
  }
}
