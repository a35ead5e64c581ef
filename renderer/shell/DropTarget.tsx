import { ArrowDownToLine } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import styles from './DropTarget.module.css';

export interface DropTargetProps {
  readonly prompt: string;
  readonly onDrop: (files: readonly File[]) => void;
}

/** Makes the whole window take files, and shows that it will while they are dragged over it. */
export function DropTarget({ prompt, onDrop }: DropTargetProps): ReactNode {
  // Entering a child comes before leaving its parent, so only a count can tell when the window is left.
  const [depth, setDepth] = useState(0);
  const takeFiles = useEffectEvent(onDrop);

  useEffect(() => {
    const listening = new AbortController();
    const onFiles = (
      type: 'dragenter' | 'dragover' | 'dragleave' | 'drop',
      handle: (transfer: DataTransfer) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle(event.dataTransfer);
      };
      window.addEventListener(type, listener, { signal: listening.signal });
    };
    onFiles('dragenter', () => setDepth((count) => count + 1));
    onFiles('dragleave', () => setDepth((count) => Math.max(0, count - 1)));
    onFiles('dragover', (transfer) => (transfer.dropEffect = 'copy'));
    onFiles('drop', (transfer) => {
      setDepth(0);
      takeFiles(Array.from(transfer.files));
    });
    return () => listening.abort();
  }, []);

  return (
    depth > 0 && (
      <div className={styles.overlay}>
        <ArrowDownToLine size={36} />
        {prompt}
      </div>
    )
  );
}
