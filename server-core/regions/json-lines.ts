import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import type { ChannelOptions } from 'birpc';

/** An RPC channel over a pipe. Either end may go at any time, which is seen and dealt with elsewhere. */
export function jsonLinesOver(pipe: Duplex): ChannelOptions & { timeout: number } {
  const ignore = (): undefined => undefined;
  const lines = createInterface({ input: pipe.on('error', ignore) }).on('error', ignore);
  return {
    post: (line: string) => pipe.write(`${line}\n`),
    on: (receive: (line: string) => unknown) =>
      lines.on('line', (line) => void Promise.resolve(receive(line)).catch(ignore)),
    serialize: (data) =>
      JSON.stringify(data, (_key, value: unknown) => (value instanceof Error ? value.message : value)),
    deserialize: (line: string) => JSON.parse(line) as unknown,
    timeout: -1,
  };
}
