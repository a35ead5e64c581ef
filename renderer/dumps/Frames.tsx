import { useState, type ReactNode } from 'react';
import { placeOf, type StackFrame } from '../../server-core/api/activity';
import { WrappingName } from '../components/Name';
import layout from '../components/layout.module.css';
import { counted } from '../components/numbers';
import { searchWordsOf } from '../components/word-filter';
import styles from './Dumps.module.css';
import { foldFrames, isFrameworkFrame, ownersOf } from './frame-folding';

interface FramesProps {
  readonly frames: readonly StackFrame[];
  /** The words of a search. A frame that has one is marked. */
  readonly search: string;
}

export function Frames({ frames, search }: FramesProps): ReactNode {
  const [unfolded, setUnfolded] = useState<readonly StackFrame[]>([]);
  const words = searchWordsOf(search);
  const isFound = (frame: StackFrame): boolean =>
    words.some((word) => textOf(frame).toLowerCase().includes(word));
  const lineOf = (frame: StackFrame, index: number): ReactNode => (
    <li key={index} data-framework={isFrameworkFrame(frame)} data-found={isFound(frame)}>
      <strong>
        <WrappingName text={frame.function || '<anonymous>'} />
      </strong>{' '}
      {placeOf(frame)}
    </li>
  );
  return (
    <ol className={`${layout.text} ${styles.frames}`} aria-label="Stack">
      {foldFrames(frames, isFound).flatMap(({ frames: run, isFolded }) => {
        const [first] = run;
        const start = first ? frames.indexOf(first) : 0;
        const lines = run.map((frame, at) => lineOf(frame, start + at));
        if (!first || !isFolded) return lines;
        const isOpen = unfolded.includes(first);
        const toggle = (): void =>
          setUnfolded(isOpen ? unfolded.filter((each) => each !== first) : [...unfolded, first]);
        return [
          <li key={`fold ${start}`}>
            <button type="button" className={layout.link} aria-expanded={isOpen} onClick={toggle}>
              {isOpen ? 'Fold' : '…'} {counted(run.length, 'frame')} in {ownersOf(run)}
            </button>
          </li>,
          ...(isOpen ? lines : []),
        ];
      })}
    </ol>
  );
}

export function textOf(frame: StackFrame): string {
  return `${frame.function} ${placeOf(frame)}`;
}
