import { EventEmitter } from 'node:events';

const [END_OF_OPTION, INTERRUPT, OPTION, WILL, WONT, DO, DONT, COMMAND] = [
  240, 244, 250, 251, 252, 253, 254, 255,
];
const [ECHO, NO_GO_AHEAD, WINDOW_SIZE] = [1, 3, 31];
const [NUL, CTRL_C, LF, CR] = [0, 3, 10, 13];
const LONGEST_OPTION = 64;

/**
 * Offers to echo, key by key. A terminal agrees, which allows line editing; a plain socket doesn't answer,
 * and sends whole lines.
 */
export const GREETING = Buffer.from([
  COMMAND,
  WILL,
  ECHO,
  COMMAND,
  WILL,
  NO_GO_AHEAD,
  COMMAND,
  DO,
  WINDOW_SIZE,
]);

/** Splits a telnet client's bytes into typed text, with one `\n` for each Enter, and option negotiation. */
export class TelnetDecoder extends EventEmitter<{
  typed: [Buffer];
  terminal: [];
  columns: [number];
  reply: [Buffer];
}> {
  private readonly parser = this.parse();
  private readonly typed: number[] = [];

  constructor() {
    super();
    this.parser.next();
  }

  write(chunk: Buffer): void {
    for (const byte of chunk) this.parser.next(byte);
    this.flush();
  }

  private flush(): void {
    if (this.typed.length > 0) this.emit('typed', Buffer.from(this.typed.splice(0)));
  }

  private *parse(): Generator<undefined, never, number> {
    for (let previous = NUL; ;) {
      const byte = yield;
      if (byte === COMMAND) yield* this.parseCommand();
      else if (byte !== NUL && !(byte === LF && previous === CR)) this.typed.push(byte === CR ? LF : byte);
      previous = byte;
    }
  }

  private *parseCommand(): Generator<undefined, void, number> {
    const verb = yield;
    if (verb === INTERRUPT) this.typed.push(CTRL_C);
    if (verb === OPTION) return yield* this.parseOption();
    if (verb < WILL || verb > DONT) return;
    const option = yield;
    this.flush();
    if (verb === DO && option === ECHO) this.emit('terminal');
    else if (verb === DO && option !== NO_GO_AHEAD) this.emit('reply', Buffer.from([COMMAND, WONT, option]));
    else if (verb === WILL && option !== WINDOW_SIZE)
      this.emit('reply', Buffer.from([COMMAND, DONT, option]));
  }

  private *parseOption(): Generator<undefined, void, number> {
    const bytes: number[] = [];
    for (;;) {
      const byte = yield;
      if (byte === COMMAND && (yield) === END_OF_OPTION) break;
      if (bytes.length < LONGEST_OPTION) bytes.push(byte);
    }
    const [option, high = 0, low = 0] = bytes;
    if (option === WINDOW_SIZE && high + low > 0) this.emit('columns', high * 256 + low);
  }
}
