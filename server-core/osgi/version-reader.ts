import { OsgiSyntaxError } from './syntax-error';
import { Version, type VersionReader } from './version';

/** Takes Maven-style versions too, and tells `warn` what it made of them. */
export function lenientVersionReader(warn: (warning: string) => void): VersionReader {
  return (written) => {
    const text = written.trim();
    const strict = Version.parse(text);
    if (strict) return strict;
    const converted = Version.parseMavenStyle(text);
    if (!converted) throw new OsgiSyntaxError(whyNotAVersion(text));
    warn(`'${text}' is not an OSGi version, so it is taken as ${converted.toString()}.`);
    return converted;
  };
}

/** As `lenientVersionReader`, where there is nobody to warn. */
export const readVersionQuietly = lenientVersionReader(() => undefined);

function whyNotAVersion(text: string): string {
  if (/\$\{[^${}]*\}|^@.+@$/.test(text)) return `'${text}' is a placeholder that the build did not fill in.`;
  if (/[“”„‘’]/.test(text)) return `'${text}' has a curly quote; type a straight one.`;
  if (/^[~^<>=*]|\.[x*]$/i.test(text))
    return `'${text}' is npm's way to write a range; OSGi writes [1.2,2), or 1.2 for that or later.`;
  return `'${text}' is not a version such as 1.2.3 or 1.2.3.beta.`;
}
