import type { ReactNode } from 'react';
import { spansOf } from '../data/logs/colours';

export function ColouredText({ text }: { readonly text: string }): ReactNode {
  return spansOf(text).map(({ text: part, ink, isBold, isUnderlined }, index) =>
    (ink ?? isBold) || isUnderlined ? (
      <span
        key={index}
        style={{
          color: ink && `var(--ink-${ink})`,
          fontWeight: isBold ? 600 : undefined,
          textDecoration: isUnderlined ? 'underline' : undefined,
        }}
      >
        {part}
      </span>
    ) : (
      part
    ),
  );
}
