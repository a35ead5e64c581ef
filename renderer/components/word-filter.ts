/** Each word of the text must occur in one of the fields, in any letter case. */
export function wordFilter(text: string): (...fields: (string | undefined)[]) => boolean {
  const words = searchWordsOf(text);
  return (...fields) => words.every((word) => fields.some((field) => field?.toLowerCase().includes(word)));
}

export function searchWordsOf(text: string): string[] {
  return text.toLowerCase().split(/\s+/).filter(Boolean);
}
