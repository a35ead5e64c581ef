/** Unpacks what make-home.js stored, as if it had been written in its new place. */
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { extract } from 'tar';
import { writeFiles } from '../support/files';
import { freePorts, journalIn } from '../support/home';
import { scratch } from '../support/scratch';

/** Gives the home, and what its own release listed in it, with only the applications that are wanted. */
export function unpackHome(name: string, isWanted: (application: { name: string }) => boolean = () => true) {
  const root = scratch();
  const home = path.join(root, 'home');
  const stored = path.join(import.meta.dirname, 'homes', name);
  const placed = (text: string) => path.normalize(text.replace('@ROOT@', () => root));
  const readJson = (file: string) =>
    JSON.parse(readFileSync(file, 'utf8'), (_key, value) =>
      typeof value === 'string' && value.startsWith('@ROOT@') ? placed(value) : value,
    );

  const files: string[] = [];
  const links = new Map<string, string>();
  extract({
    file: `${stored}.tgz`,
    cwd: root,
    sync: true,
    filter(entryName, entry) {
      const location = path.join(root, entryName);
      if ('linkpath' in entry && entry.linkpath) links.set(location, placed(entry.linkpath));
      else files.push(location);
      return !links.has(location);
    },
  });
  for (const [location, target] of links) {
    mkdirSync(path.dirname(location), { recursive: true });
    symlinkSync(target, location, 'junction');
  }
  for (const file of files.filter((each) => each.endsWith('.json')))
    if (readFileSync(file, 'utf8').includes('@ROOT@')) writeFileSync(file, JSON.stringify(readJson(file)));

  const journal = readJson(journalIn(home));
  journal.applications = journal.applications.filter(isWanted);
  renewStamps(journal, home);
  writeFileSync(journalIn(home), JSON.stringify(journal));
  writeFiles(home, freePorts());
  return { home, listed: readJson(`${stored}.json`).filter(isWanted) };
}

interface Stamped {
  pickup: Record<string, string>;
  applications: { source: { path: string }; watchedStamp?: string }[];
}

/**
 * Stamps cover inodes and change times, which no copy keeps. With stale ones the server would deploy pickup and the
 * watched folder afresh, and so hide a record that it misreads. These are the stamps of formats 1 to 3, for a file in
 * pickup and a watched folder with no folders inside.
 */
function renewStamps({ pickup, applications }: Stamped, home: string) {
  const hashOf = (text: string) => createHash('sha256').update(text).digest('base64url');
  const factsOf = (...parts: string[]) => {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path.join(home, ...parts), { bigint: true });
    return `${ino}:${size}:${mtimeNs}:${ctimeNs}:`;
  };
  for (const file of Object.keys(pickup)) pickup[file] = hashOf(factsOf(file));
  for (const application of applications.filter(({ watchedStamp }) => watchedStamp)) {
    const folder = application.source.path;
    const names = readdirSync(path.join(home, folder)).sort();
    application.watchedStamp = hashOf(names.map((name) => `${name}\0${factsOf(folder, name)}`).join(''));
  }
}
