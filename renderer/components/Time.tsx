import type { ReactNode } from 'react';

const formats = {
  minute: new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' }),
  second: new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' }),
};

export function Time({ iso, to }: { readonly iso: string; readonly to: keyof typeof formats }): ReactNode {
  return <time dateTime={iso}>{formats[to].format(new Date(iso))}</time>;
}
