import type { Socket } from 'node:net';
import { createInterface, type Interface } from 'node:readline';
import { PassThrough, Writable } from 'node:stream';
import { escapeControls } from '../../support/text';
import { GREETING, TelnetDecoder } from './telnet';

const PROMPT = 'osgi> ';
const LONGEST_LINE = 8192;
const NEW_LINE = 10;
/** Matches the first lines that a browser sends, whatever a page puts in the URL or the body. */
const HTTP_REQUEST = /^\S+ \S+ HTTP\/\d|^Host: /i;
const TLS_HANDSHAKE = '1603';

export interface Shell {
  readonly welcome: readonly string[];
  readonly commandNames: readonly string[];
  /** Never throws. Gives the lines to show, or `undefined` to end the session. */
  run(line: string): Promise<readonly string[] | undefined>;
}

/** A connection to the console, whose lines are run one at a time. */
export class Session {
  private readonly keys = new PassThrough();
  private readonly screen: Writable & { columns?: number };
  private editor: Interface;
  private queue = Promise.resolve();
  private unanswered = 0;
  private lineLength = 0;
  private isOver = false;

  constructor(
    private readonly socket: Socket,
    private readonly shell: Shell,
    private readonly onWrongProtocol: () => void,
  ) {
    this.screen = new Writable({
      decodeStrings: false,
      write(text: string, _encoding, done) {
        if (socket.writable) socket.write(text.replace(/\r?\n/g, '\r\n'));
        done();
      },
    });
    const decoder = new TelnetDecoder()
      .on('typed', (bytes) => this.type(bytes))
      .once('terminal', () => this.becomeTerminal())
      .on('columns', (columns) => (this.screen.columns = columns))
      .on('reply', (bytes) => socket.writable && socket.write(bytes));
    socket.setNoDelay().on('error', () => socket.destroy());
    socket.once(
      'data',
      (first: Buffer) => first.toString('hex', 0, 2) === TLS_HANDSHAKE && this.dropWrongProtocol(),
    );
    socket.on('data', (chunk: Buffer) => decoder.write(chunk)).once('end', () => this.keys.end());
    socket.once('close', () => (this.isOver = true));
    socket.write(GREETING);
    this.show(shell.welcome);
    this.editor = this.openEditor(false);
    this.editor.prompt();
  }

  /** Ends the session once the lines already received have been answered. */
  readonly end = (): void => {
    this.queue = this.queue.then(() => this.hangUp());
  };

  private type(bytes: Buffer): void {
    for (const byte of bytes) {
      this.lineLength = byte === NEW_LINE ? 0 : this.lineLength + 1;
      // An overlong line may be an HTTP request line, and the rest of that request must not run as commands.
      if (this.lineLength > LONGEST_LINE) return this.dropWrongProtocol();
    }
    if (!this.isOver) this.keys.write(bytes);
  }

  private becomeTerminal(): void {
    this.editor.off('close', this.end).close();
    this.editor = this.openEditor(true);
    if (this.unanswered === 0) this.editor.prompt();
  }

  private openEditor(terminal: boolean): Interface {
    const completer = (start: string): [string[], string] => [
      this.shell.commandNames.filter((name) => name.startsWith(start)).map((name) => `${name} `),
      start,
    ];
    const editor = createInterface({
      input: this.keys,
      output: this.screen,
      prompt: PROMPT,
      terminal,
      completer,
    });
    const dropLine = (): void => {
      editor.write(null, { ctrl: true, name: 'e' });
      editor.write(null, { ctrl: true, name: 'u' });
    };
    // Without a listener, readline passes Ctrl+Z on to the process that it runs in.
    editor.on('SIGTSTP', () => undefined).on('SIGINT', dropLine);
    return editor.on('line', (line) => this.take(line)).on('close', this.end);
  }

  private take(line: string): void {
    if (HTTP_REQUEST.test(line)) return this.dropWrongProtocol();
    this.unanswered += 1;
    this.queue = this.queue.then(async () => {
      const answer = this.isOver ? undefined : await this.shell.run(line);
      this.unanswered -= 1;
      if (!answer) return this.hangUp();
      this.show(answer);
      if (this.keys.writableEnded || this.unanswered > 0) this.screen.write(PROMPT);
      else this.editor.prompt(true);
    });
  }

  private show(lines: readonly string[]): void {
    if (lines.length > 0) this.screen.write(`${lines.map(escapeControls).join('\n')}\n\n`);
  }

  private hangUp(): void {
    this.isOver = true;
    this.socket.destroySoon();
  }

  private dropWrongProtocol(): void {
    if (!this.isOver) this.onWrongProtocol();
    this.isOver = true;
    this.socket.destroy();
  }
}
