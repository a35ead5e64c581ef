/** Tells code, packages and caches from data, by a file's path. */

export const PACKAGES = 'node_modules';
/** Ends the name of a copy that is not yet whole. */
export const PARTIAL_SUFFIX = '.dm-part';

const CODE =
  /\.([cm]?[jt]sx?|jsp[xf]?|tagx?|tld|class|jar|html?|css|map|node|wasm)$|(^|\/)(package(-lock)?\.json|WEB-INF\/web\.xml)$/i;
const BUILD_CACHE =
  /(^|\/)(\.cache|\.parcel-cache|\.turbo|\.vite|__pycache__|\.next\/(?!standalone$)[^/]+|\.nuxt|\.svelte-kit|\.angular\/cache)$|\.tsbuildinfo$/;
/** The server writes each Java bundle's wires into its manifest as the bundle starts. */
const REWRITTEN_BY_THE_SERVER = /^META-INF\/MANIFEST\.MF$/;

/** Decides only where nothing better can: in guessed lists, in rollbacks, and between damage and a deletion. */
export function looksLikeCode(entry: string): boolean {
  return CODE.test(entry);
}

/** The pages that Next.js renders are of no use to another build, but its standalone server may keep data beside itself. */
export function isBuildCache(entry: string): boolean {
  return BUILD_CACHE.test(entry);
}

export function isNeverData(entry: string): boolean {
  return isBuildCache(entry) || REWRITTEN_BY_THE_SERVER.test(entry) || entry.endsWith(PARTIAL_SUFFIX);
}

/** A jar is an installed package. Only its size is compared, which spares reading a WAR's libraries at each deployment. */
export function isJar(entry: string): boolean {
  return entry.endsWith('.jar');
}
