import { useEffect, useRef, useState } from 'react';
import type { Message } from '../../server-core/api/message';
import { backend } from '../backend';
import { continuesEntry, parseBlock, type Block } from '../data/logs/block';
import { poll } from '../data/poll';

const POLL_MS = 300;
const RETRY_MS = 2000;
/** New text joins a block this short, so that a file that grows line by line does not make thousands. */
const SHORT_BLOCK = 32_000;
/** The rest of a stack joins a longer block too, to stay with its entry. */
const LONGEST_JOINED_BLOCK = 3e6;
/** Beyond this the oldest blocks are dropped. */
const MAX_CHARACTERS = 200e6;

export interface LogFile {
  /** Absent until the first page. */
  readonly blocks?: readonly Block[];
  readonly skippedBytes: number;
  /** Reading has not reached the end of the file yet. */
  readonly isBehind: boolean;
  readonly problem?: Message;
}

/**
 * Reads a file and goes on following it, through roll-overs. For another file or tail, give the component
 * another key. A file that can't be read is tried again.
 */
export function useLogFile(path: string, tailBytes: number | undefined, isPaused: boolean): LogFile {
  const [file, setFile] = useState<LogFile>({ skippedBytes: 0, isBehind: true });
  const cursor = useRef<string>(undefined);
  useEffect(() => {
    if (isPaused) return;
    return poll(
      () => backend.call('readLogFile', { path, tailBytes, cursor: cursor.current }),
      (outcome) => {
        if (!outcome.ok) {
          setFile((earlier) => ({ ...earlier, problem: outcome.problem }));
          return RETRY_MS;
        }
        const { text, hasMore: isBehind, skippedBytes } = outcome.value;
        cursor.current = outcome.value.cursor;
        const parsed = text.length > SHORT_BLOCK ? parseBlock(text, 0) : undefined;
        setFile((earlier) =>
          earlier.blocks && !earlier.problem && !text && earlier.isBehind === isBehind
            ? earlier
            : {
                blocks: extended(earlier.blocks ?? [], text, parsed),
                isBehind,
                skippedBytes: earlier.skippedBytes + skippedBytes,
              },
        );
        return isBehind ? 0 : POLL_MS;
      },
    );
  }, [path, tailBytes, isPaused]);
  return file;
}

function extended(blocks: readonly Block[], text: string, parsed: Block | undefined): readonly Block[] {
  if (!text) return blocks;
  const last = blocks.at(-1);
  if (last && !parsed && last.text.length < (continuesEntry(text) ? LONGEST_JOINED_BLOCK : SHORT_BLOCK))
    return blocks.with(-1, parseBlock(last.text + text, last.serial));
  const all = [...blocks, { ...(parsed ?? parseBlock(text, 0)), serial: (last?.serial ?? 0) + 1 }];
  let characters = 0;
  return all.slice(all.findLastIndex((block) => (characters += block.text.length) > MAX_CHARACTERS) + 1);
}
