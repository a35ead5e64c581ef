import { create } from 'zustand';
import type { Identity } from '../../server-core/api/application';
import type { ViewName } from '../../server-core/api/commands';
import type { ResolutionProblem } from '../../server-core/api/resolution';

export type Named = Pick<Identity, 'name' | 'version'>;
export type WiringSubject =
  Named | { readonly title: string; readonly problems: readonly ResolutionProblem[] };

/** The view, and what is chosen in each. Choices outlast a visit to another view, and any view can make them. */
interface Place {
  readonly view: ViewName;
  readonly application?: Named;
  readonly wiring?: WiringSubject;
  readonly code?: string;
  /** A name in the server's list, or the path of a zip. */
  readonly dump?: { readonly name: string; readonly path?: string };
}

export const useNavigation = create<Place>(() => ({ view: 'applications' }));

export function goTo(view: ViewName, choices: Omit<Partial<Place>, 'view'> = {}): void {
  useNavigation.setState({ view, ...choices });
}
