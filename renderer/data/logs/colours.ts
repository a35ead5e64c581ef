/** A terminal's colour codes, as the theme's own colours, so that any of them can be read on the theme's surfaces. */
import Anser from 'anser';

/** In the order of their hues. */
const INKS = ['red', 'yellow', 'green', 'cyan', 'blue', 'magenta'] as const;
/** A colour whose channels differ by less than this is a grey. */
const LEAST_CHROMA = 40;
/** A log file holds an escape character as these six letters. */
const WRITTEN_ESCAPE = /\\u001b(?=\[)/g;

export interface Span {
  readonly text: string;
  readonly ink?: (typeof INKS)[number] | 'grey';
  readonly isBold?: boolean;
  readonly isUnderlined?: boolean;
}

/** Splits the text where its colour changes. Codes that move the cursor are dropped. */
export function spansOf(written: string): Span[] {
  const text = written.replace(WRITTEN_ESCAPE, '\x1b');
  if (!text.includes('\x1b')) return [{ text }];
  return Anser.ansiToJson(text, { remove_empty: true }).map(({ content, fg, bg, decorations }) => ({
    text: content,
    // A background marks a word as a colour does, and white on it would be lost here.
    ink: inkOf(bg) ?? inkOf(fg) ?? (decorations.includes('dim') || isMidGrey(fg) ? 'grey' : undefined),
    isBold: decorations.includes('bold'),
    isUnderlined: decorations.includes('underline'),
  }));
}

function inkOf(colour: string | null): Span['ink'] {
  const [red = 0, green = 0, blue = 0] = channelsOf(colour);
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < LEAST_CHROMA) return undefined;
  const hue = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  return INKS.at(Math.round((hue * INKS.length) / (2 * Math.PI)));
}

/** Black and white both mean the usual colour of text, on a terminal of one kind or the other. */
function isMidGrey(colour: string | null): boolean {
  const [red = 0] = channelsOf(colour);
  return red > 64 && red < 192;
}

function channelsOf(colour: string | null): number[] {
  return colour?.split(',').map(Number) ?? [];
}
