import { create } from 'zustand';
import type { NameAndVersion } from '../../server-core/api/application';
import type { ViewName } from '../../server-core/api/commands';
import type { ResolutionProblem } from '../../server-core/api/resolution';

export type WiringSubject =
  NameAndVersion | { readonly title: string; readonly problems: readonly ResolutionProblem[] };

/** The view, and what is chosen in each. Any view can make a choice, which outlasts a visit to another. */
interface NavigationState {
  readonly view: ViewName;
  readonly application?: NameAndVersion;
  readonly applicationFilter?: string;
  readonly wiring?: WiringSubject;
  readonly code?: string;
  /** A dump in the server's list, or with `path` one that was opened from a file. */
  readonly dump?: { readonly name: string; readonly path?: string };
}

export const useNavigation = create<NavigationState>(() => ({ view: 'applications' }));

export function goTo(view: ViewName, choices: Omit<Partial<NavigationState>, 'view'> = {}): void {
  useNavigation.setState({ view, ...choices });
}
