import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { isKnownCode } from '../../server-core/api/log-codes/catalogue';
import { Button } from '../components/Button';
import { CodeExplanation } from '../components/CodeExplanation';
import { CodeLink } from '../components/CodeLink';
import layout from '../components/layout.module.css';
import type { Line } from '../data/logs/block';
import { printedLinesOf } from '../data/logs/printed-lines';
import { ColouredText } from './ColouredText';
import styles from './LogBrowser.module.css';

/** The whole of one entry, with the meaning of its code. */
export function LineDetail({
  line,
  onClose,
}: {
  readonly line: Line;
  readonly onClose: () => void;
}): ReactNode {
  const { time, thread, logger, code } = line;
  return (
    <section className={styles.detail} aria-label="Chosen line" tabIndex={0}>
      <div className={layout.row}>
        {isKnownCode(code) && <CodeLink code={code} />}
        <span className={`${layout.small} ${layout.grow}`}>
          {[time, thread, logger].filter(Boolean).join(' · ')}
        </span>
        <Button variant="quiet" aria-label="Close" onClick={onClose}>
          <X size={15} />
        </Button>
      </div>
      <pre className={layout.text} data-lines={line.text.includes('\n')}>
        <ColouredText text={printedLinesOf(line).join('\n')} />
      </pre>
      {isKnownCode(code) && <CodeExplanation code={code} />}
    </section>
  );
}
