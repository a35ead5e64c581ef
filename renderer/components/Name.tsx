import type { ReactNode } from 'react';
import styles from './Name.module.css';

/** Such as `com.acme.tax`. Names of this kind start alike, and differ at the end. */
const JAVA_NAME = /^\w+\.[a-z_]/i;

interface NameProps {
  readonly text: string;
  /** The name in full, if `text` has been shortened already. */
  readonly whole?: string;
  /** The side that goes if the text is too long. The default is the start of a Java name, and the end of any other. */
  readonly cut?: 'start' | 'end';
}

/** The attributes of a line of text that is cut to fit. `shell/WholeText.tsx` shows the rest on hover and focus. */
export function cutToFit({ text, whole = text, cut }: NameProps): Record<string, string> {
  return { 'data-whole': whole, 'data-cut': cut ?? (JAVA_NAME.test(text) ? 'start' : 'end') };
}

/** A name on one line. */
export function Name(props: NameProps): ReactNode {
  return (
    <span className={styles.name} {...cutToFit(props)}>
      <bdi>{props.text}</bdi>
    </span>
  );
}

/** A name that may wrap, and does so after a dot or a slash. */
export function WrappingName({ text }: { readonly text: string }): ReactNode {
  return text
    .split(/(?<=[./,])(?=\D)/)
    .flatMap((part, index) => (index > 0 ? [<wbr key={index} />, part] : part));
}
