import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import styles from './WholeText.module.css';

const HOVER_MS = 300;
const GAP = 4;
/** Focus on a whole page or list says nothing about the first name in it. */
const CONTROLS = 'button, a, [role=option], [role=treeitem]';

/**
 * Shows the whole of a text that has been cut, on hover and on focus. There is one for the window, since a row of a
 * virtual list never has the focus itself, and so can't trigger a tooltip of its own.
 */
export function WholeText(): ReactNode {
  const tooltip = useRef<HTMLDivElement>(null);
  const [subject, setSubject] = useState<HTMLElement>();
  useEffect(() => watchForCutText(setSubject), []);
  useLayoutEffect(() => {
    const { current } = tooltip;
    if (!current || !subject) return;
    // A popover is drawn above any dialog.
    current.togglePopover(true);
    const [{ left, top, bottom }, { width, height }] = [subject, current].map((each) =>
      each.getBoundingClientRect(),
    ) as [DOMRect, DOMRect];
    current.style.left = `${Math.max(GAP, Math.min(left, innerWidth - width - GAP))}px`;
    current.style.top = `${bottom + GAP + height > innerHeight ? top - GAP - height : bottom + GAP}px`;
  }, [subject]);
  return (
    subject && (
      <div ref={tooltip} popover="manual" role="tooltip" className={styles.tooltip}>
        {subject.dataset.whole}
      </div>
    )
  );
}

function watchForCutText(show: (subject: HTMLElement | undefined) => void): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true, passive: true };
  let timer: number | undefined;
  const showAfter = (delay: number, find?: () => HTMLElement | undefined): void => {
    clearTimeout(timer);
    show(undefined);
    if (find) timer = window.setTimeout(() => show(find()), delay);
  };
  addEventListener(
    'pointerover',
    ({ target }) =>
      showAfter(HOVER_MS, () =>
        target instanceof Element
          ? cutTextIn(target.closest(`[data-whole], select, ${CONTROLS}`))
          : undefined,
      ),
    options,
  );
  addEventListener(
    'keyup',
    ({ key }) => showAfter(0, key === 'Escape' ? undefined : focusedCutText),
    options,
  );
  addEventListener('focusin', () => showAfter(0, focusedCutText), options);
  for (const type of ['pointerdown', 'wheel', 'keydown', 'focusout'])
    addEventListener(type, () => showAfter(0), options);
  return () => {
    listening.abort();
    clearTimeout(timer);
  };
}

function focusedCutText(): HTMLElement | undefined {
  const focused = document.querySelector(':focus-visible');
  const control = document.getElementById(focused?.getAttribute('aria-activedescendant') ?? '') ?? focused;
  return control?.matches(`select, ${CONTROLS}`) ? cutTextIn(control) : undefined;
}

/** A text counts as cut if it overflows, or if it was shortened before it was drawn. */
function cutTextIn(element: Element | null): HTMLElement | undefined {
  // The text of a `Choice` lies beside its select.
  const scope = element?.matches('select') ? element.parentElement : element;
  return [scope, ...(scope?.querySelectorAll('[data-whole]') ?? [])]
    .filter((each): each is HTMLElement => each instanceof HTMLElement && each.dataset.whole !== undefined)
    .find(
      ({ isConnected, scrollWidth, clientWidth, textContent, dataset }) =>
        isConnected && (scrollWidth > clientWidth || (textContent !== '' && textContent !== dataset.whole)),
    );
}
