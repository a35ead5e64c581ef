import { useEffect, useId, useRef, type ReactNode } from 'react';
import { Button } from './Button';
import styles from './ConfirmDialog.module.css';

interface ConfirmDialogProps {
  readonly title: string;
  readonly action: string;
  readonly children: ReactNode;
  readonly onClose: (isConfirmed: boolean) => void;
}

/** Asks before something that can't be undone. The browser's dialog brings focus handling and Escape. */
export function ConfirmDialog({ title, action, children, onClose }: ConfirmDialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      className={styles.dialog}
      aria-labelledby={titleId}
      onClose={({ currentTarget }) => onClose(currentTarget.returnValue === 'confirmed')}
    >
      <h2 id={titleId}>{title}</h2>
      <p className={styles.explanation}>{children}</p>
      <div className={styles.buttons}>
        <Button onClick={() => dialog.current?.close()}>Cancel</Button>
        <Button variant="danger" onClick={() => dialog.current?.close('confirmed')}>
          {action}
        </Button>
      </div>
    </dialog>
  );
}
