import { useLayoutEffect, useRef, type ReactNode } from 'react';
import layout from '../components/layout.module.css';
import styles from './DeploymentCard.module.css';

/** A reader who is this near to the end counts as following it. */
const NEAR_END_PIXELS = 24;

/** The end of a build's output. It follows new lines unless the reader has scrolled up. */
export function BuildOutput({ lines }: { readonly lines: readonly string[] }): ReactNode {
  const box = useRef<HTMLPreElement>(null);
  const isFollowing = useRef(true);
  useLayoutEffect(() => {
    if (isFollowing.current) box.current?.scrollTo({ top: box.current.scrollHeight });
  }, [lines]);
  return (
    <pre
      ref={box}
      className={`${layout.inset} ${styles.output}`}
      role="log"
      aria-live="off"
      aria-label="Output of the build"
      tabIndex={0}
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
        isFollowing.current = scrollHeight - scrollTop - clientHeight < NEAR_END_PIXELS;
      }}
    >
      {lines.join('\n')}
    </pre>
  );
}
