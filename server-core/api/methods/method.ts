import { z } from 'zod';

export interface Method<Params, Result> {
  readonly params: z.ZodType<Params>;
  /** Never set; it carries the result's type. */
  readonly result?: Result;
}

export function takes<Shape extends z.ZodRawShape>(
  shape: Shape,
): { returns<Result = void>(): Method<z.output<z.ZodObject<Shape, z.core.$strict>>, Result> } {
  return { returns: () => ({ params: z.strictObject(shape) }) };
}

export const text = z.string().min(1);
export const absolutePath = z.string().regex(/^(\/|\\\\|[a-z]:[\\/])[^\0]*$/i, 'Expected an absolute path');
