import { Bug } from 'lucide-react';
import type { ReactNode } from 'react';
import styles from './DebugAddress.module.css';

/** Debuggers ask for the host and port, so one click selects just those. */
export function DebugAddress({ url }: { readonly url: string }): ReactNode {
  return (
    <div className={styles.debug} title={`Attach a debugger at ${url}`}>
      <Bug size={13} role="img" aria-label="Debug at" />
      <span>{new URL(url).host}</span>
    </div>
  );
}
