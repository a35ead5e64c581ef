import { create } from 'zustand';

export interface Question {
  readonly title: string;
  readonly explanation: string;
  readonly label: string;
  readonly perform: () => unknown;
}

export const useQuestion = create<{ readonly question?: Question }>(() => ({}));

/** Asks before something that can't be undone. It works from anywhere, menus included. */
export function confirm(question: Question | undefined): void {
  useQuestion.setState({ question });
}
