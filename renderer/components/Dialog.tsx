import { useEffect, useId, useRef, type ReactNode, type SyntheticEvent } from 'react';
import { Button } from './Button';
import styles from './Dialog.module.css';

interface DialogProps {
  readonly title: string;
  readonly explanation: string;
  readonly isWide?: boolean;
  /** The button that goes ahead. The browser checks the fields first. */
  readonly action?: {
    readonly label: string;
    readonly isDanger?: boolean;
    readonly isDisabled?: boolean;
    /** The caller closes the dialog, once the action has succeeded. */
    readonly staysOpen?: boolean;
    readonly perform: () => void;
  };
  readonly children?: ReactNode;
  readonly onClose: () => void;
}

/** The browser's dialog brings focus handling and Escape. */
export function Dialog({ title, explanation, isWide, action, children, onClose }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => dialog.current?.showModal(), []);
  const submit = (event: SyntheticEvent): void => {
    if (action?.staysOpen) event.preventDefault();
    action?.perform();
  };
  return (
    <dialog
      ref={dialog}
      className={styles.dialog}
      data-wide={isWide}
      aria-labelledby={titleId}
      onClose={onClose}
    >
      <form method="dialog" onSubmit={submit}>
        <h2 id={titleId}>{title}</h2>
        <p className={styles.explanation}>{explanation}</p>
        {children}
        <div className={styles.buttons}>
          <Button onClick={() => dialog.current?.close()}>{action ? 'Cancel' : 'Close'}</Button>
          {action && (
            <Button
              type="submit"
              disabled={action.isDisabled}
              variant={action.isDanger ? 'danger' : 'primary'}
            >
              {action.label}
            </Button>
          )}
        </div>
      </form>
    </dialog>
  );
}
