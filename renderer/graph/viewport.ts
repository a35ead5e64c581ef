import { getViewportForBounds, type Viewport } from '@xyflow/react';
import type { DrawnNode, Size } from './lay-out';

export const [MIN_ZOOM, MAX_ZOOM] = [0.05, 2];
/** Text can be read at this size. */
export const READABLE_ZOOM = 0.85;
const MARGIN = 16;

/** Shows the whole drawing, but no larger than life. */
export function fitted({ width, height }: Size, frame: Size): Viewport {
  return getViewportForBounds(
    { x: 0, y: 0, width, height },
    frame.width,
    frame.height,
    MIN_ZOOM,
    1,
    `${MARGIN}px`,
  );
}

/** As `fitted`, for some of the nodes. */
export function fittedTo(nodes: readonly DrawnNode[], frame: Size): Viewport {
  const left = Math.min(...nodes.map(({ x, width }) => x - width / 2));
  const top = Math.min(...nodes.map(({ y, height }) => y - height / 2));
  const width = Math.max(...nodes.map((node) => node.x + node.width / 2)) - left;
  const height = Math.max(...nodes.map((node) => node.y + node.height / 2)) - top;
  const { x, y, zoom } = fitted({ width, height }, frame);
  return { x: x - left * zoom, y: y - top * zoom, zoom };
}

/** Keeps the middle of the frame where it is. */
export function zoomed({ x, y, zoom }: Viewport, factor: number, { width, height }: Size): Viewport {
  const scale = Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, zoom * factor)) / zoom;
  return {
    x: width / 2 - (width / 2 - x) * scale,
    y: height / 2 - (height / 2 - y) * scale,
    zoom: zoom * scale,
  };
}

export function centredOn(node: DrawnNode, { zoom: now }: Viewport, { width, height }: Size): Viewport {
  const zoom = Math.max(now, READABLE_ZOOM);
  return { x: width / 2 - node.x * zoom, y: height / 2 - node.y * zoom, zoom };
}

export function isInView(node: DrawnNode, { x, y, zoom }: Viewport, frame: Size): boolean {
  const fits = (centre: number, size: number, room: number): boolean =>
    centre >= size / 2 && centre + size / 2 <= room;
  return (
    fits(x + node.x * zoom, node.width * zoom, frame.width) &&
    fits(y + node.y * zoom, node.height * zoom, frame.height)
  );
}
