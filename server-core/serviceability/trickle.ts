import { formatTraceLine, type TraceRecord } from './log';

/** Records are cut to this length, since limiting their number alone would not bound the memory. */
const LONGEST_TEXT = 2000;

/** The latest records, in more detail than the files keep. Only a dump writes them out. */
export class Trickle {
  private readonly records: TraceRecord[] = [];
  private next = 0;

  constructor(private readonly size: number) {}

  add(record: TraceRecord): void {
    const { text, detail } = record;
    const isLong = text.length + (detail?.length ?? 0) > LONGEST_TEXT;
    this.records[this.next] = isLong ? { ...record, text: cut(text), detail: detail && cut(detail) } : record;
    this.next = (this.next + 1) % this.size;
  }

  toString(): string {
    return [...this.records.slice(this.next), ...this.records.slice(0, this.next)]
      .map(formatTraceLine)
      .join('');
  }
}

/** Returns a copy, since a slice would keep the whole string in memory. */
function cut(text: string): string {
  return text.length > LONGEST_TEXT ? Buffer.from(`${text.slice(0, LONGEST_TEXT)}…`).toString() : text;
}
