import { create } from 'zustand';
import type { ApplicationInfo } from '../../server-core/api/application';
import type { Message } from '../../server-core/api/message';

interface Warnings {
  readonly warnings: readonly Message[];
  readonly dismiss: (warning: Message) => void;
}

const useDismissed = create<{ readonly keys: ReadonlySet<string> }>(() => ({ keys: new Set() }));

/** The warnings that the user has not dismissed. A later deployment that repeats a warning shows it again. */
export function useWarnings({ id, deployedAt, warnings = [] }: ApplicationInfo): Warnings {
  const { keys } = useDismissed();
  const keyOf = (warning: Message): string => JSON.stringify([id, deployedAt, warning]);
  return {
    warnings: warnings.filter((warning) => !keys.has(keyOf(warning))),
    dismiss: (warning) => useDismissed.setState({ keys: new Set(keys).add(keyOf(warning)) }),
  };
}
