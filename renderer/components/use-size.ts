import { useLayoutEffect, useRef, useState, type RefObject } from 'react';

/** The size of an element's content, which is 0 until the element has been laid out. */
export function useSize<Target extends Element>(): [
  RefObject<Target | null>,
  { width: number; height: number },
] {
  const target = useRef<Target>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setSize(entry.contentRect));
    if (target.current) observer.observe(target.current);
    return () => observer.disconnect();
  }, []);
  return [target, size];
}
