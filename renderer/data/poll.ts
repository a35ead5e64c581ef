/**
 * Asks at once, and again after the milliseconds that `onAnswer` returns, until it returns `undefined`. Returns a
 * function that ends the polling, and drops an answer that is still on its way.
 */
export function poll<Answer>(
  ask: () => Promise<Answer>,
  onAnswer: (answer: Answer) => number | undefined,
): () => void {
  let isActive = true;
  let timer: number | undefined;
  const askOnce = async (): Promise<void> => {
    const answer = await ask();
    if (!isActive) return;
    const delayMs = onAnswer(answer);
    if (delayMs !== undefined) timer = window.setTimeout(() => void askOnce(), delayMs);
  };
  void askOnce();
  return () => {
    isActive = false;
    clearTimeout(timer);
  };
}
