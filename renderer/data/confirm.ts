import { create } from 'zustand';

export interface Confirmation {
  readonly title: string;
  readonly explanation: string;
  readonly label: string;
  readonly perform: () => unknown;
}

export const useConfirmation = create<{ readonly confirmation?: Confirmation }>(() => ({}));

/** Asks before an action that can't be undone. The dialog is the window's own, so a menu can ask too. */
export function confirm(confirmation: Confirmation | undefined): void {
  useConfirmation.setState({ confirmation });
}
