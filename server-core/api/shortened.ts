/** The most characters that one entry of a log keeps. `Output.java` has the same limit. */
export const LONGEST_ENTRY = 256 * 1024;

/** Leaves out the middle of a text that is too long, since a sentence often ends with its point. */
export function shortened(text: string, longest: number): string {
  if (text.length <= longest) return text;
  const half = Math.floor(longest / 2);
  // `join` makes a new string, where a slice would keep the whole of the old one in memory.
  return [text.slice(0, half), `… ${text.length - 2 * half} characters left out …`, text.slice(-half)].join(
    ' ',
  );
}
