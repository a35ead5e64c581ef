import { useEffect, useMemo, useState } from 'react';
import type { Block } from '../data/logs/block';
import { matchesIn, type LogFilter } from '../data/logs/filter';

/** A search of many blocks is spread over frames, the newest first, since those are the ones in sight. */
const SLICE_MS = 25;

export interface Entry {
  readonly block: Block;
  readonly entry: number;
}

export interface Rows {
  readonly count: number;
  readonly isComplete: boolean;
  at(row: number): Entry | undefined;
  /** -1 if the entry is not among the rows. */
  rowOf(serial: number, entry: number): number;
}

const matchCache = new WeakMap<Block, { readonly filter: LogFilter; readonly matches: Uint32Array }>();

export function useRows(blocks: readonly Block[], filter: LogFilter): Rows {
  const [slices, setSlices] = useState(0);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- each further slice carries the search on
  const rows = useMemo(() => search(blocks, filter), [blocks, filter, slices]);
  useEffect(() => {
    if (rows.isComplete) return;
    const timer = setTimeout(() => setSlices((count) => count + 1));
    return () => clearTimeout(timer);
  }, [rows]);
  return rows;
}

function search(blocks: readonly Block[], filter: LogFilter): Rows {
  const deadline = performance.now() + SLICE_MS;
  const searched: { block: Block; matches: Uint32Array }[] = [];
  for (const block of blocks.toReversed()) {
    let found = matchCache.get(block);
    if (found?.filter !== filter) {
      if (performance.now() > deadline) break;
      matchCache.set(block, (found = { filter, matches: matchesIn(block, filter) }));
    }
    searched.push({ block, matches: found.matches });
  }
  let count = 0;
  const parts = searched
    .reverse()
    .map((part) => ({ ...part, first: (count += part.matches.length) - part.matches.length }));
  return {
    count,
    isComplete: parts.length === blocks.length,
    at(row) {
      const part = parts.findLast(({ first }) => first <= row);
      const entry = part?.matches[row - part.first];
      return part && entry !== undefined ? { block: part.block, entry } : undefined;
    },
    rowOf(serial, entry) {
      const part = parts.find(({ block }) => block.serial === serial);
      const index = part?.matches.indexOf(entry) ?? -1;
      return part && index >= 0 ? part.first + index : -1;
    },
  };
}
