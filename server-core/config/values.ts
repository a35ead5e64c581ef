/** The kinds of value that several config files have. */
import { z } from 'zod';

export const folder = z
  .string()
  .min(1, 'Expected a path')
  // "C:\new" holds a line break, since \n is an escape.
  .regex(
    /^\P{Cc}*$/u,
    'A backslash starts an escape here; write the path with / or with doubled backslashes',
  );
export const port = z.int().min(0).max(65535);
export const positive = z.int().positive();
export const schemaVersion = z.literal(1).default(1);

/** A group whose keys all have defaults, so the group itself may be left out. */
export function group<Shape extends z.ZodRawShape>(shape: Shape): z.ZodPrefault<z.ZodObject<Shape>> {
  return z.object(shape).prefault({} as never);
}
