import { create } from 'zustand';

export interface Confirmation {
  readonly title: string;
  readonly explanation: string;
  readonly label: string;
  readonly perform: () => unknown;
}

export const useConfirmation = create<{ readonly confirmation?: Confirmation }>(() => ({}));

/** Asks before something that can't be undone. It works from anywhere, menus included. */
export function confirm(confirmation: Confirmation | undefined): void {
  useConfirmation.setState({ confirmation });
}
