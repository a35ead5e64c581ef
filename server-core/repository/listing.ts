import { z } from 'zod';
import { bundleOf, readerOf } from '../artifacts/modular/bundle-facts';
import { bundleFactsSchema, headersSchema } from '../artifacts/modular/model';
import type { Bundle, Library } from '../osgi/bundle';
import { readLibrary } from '../osgi/bundle-reader';

const common = { name: z.string(), version: z.string(), title: z.string().optional() };

/** The index's record of one file: plain data, so that it can be cached. */
export const listingSchema = z.discriminatedUnion('type', [
  z.object({
    ...common,
    type: z.literal('bundle'),
    facts: bundleFactsSchema,
    /** The folder that wraps the bundle's content, if there is one. */
    inner: z.array(z.object({ name: z.string(), isFolder: z.boolean() })).readonly(),
  }),
  z.object({ ...common, type: z.literal('library'), headers: headersSchema }),
  z.object({ ...common, type: z.enum(['par', 'plan', 'configuration', 'npm']) }),
]);

export type Listing = z.output<typeof listingSchema>;

/** A listing, with the parsed bundle or library that the resolver needs. */
export interface ParsedArtifact {
  readonly listing: Listing;
  readonly bundle?: Bundle;
  readonly library?: Library;
}

export function parsedArtifactOf(listing: Listing, path: string): ParsedArtifact {
  if (listing.type === 'bundle') return { listing, bundle: bundleOf(listing.facts, path) };
  return listing.type === 'library'
    ? { listing, library: readLibrary(readerOf(listing.headers)) }
    : { listing };
}
