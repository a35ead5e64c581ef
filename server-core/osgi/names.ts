import { OsgiSyntaxError } from './syntax-error';

const SYMBOLIC_NAME = /^[\w-]+(\.[\w-]+)*$/;
/** Laxer than the specification, as published bundles are. Never a path, since a package is a folder. */
const USABLE_NAME = /^[^\s\p{Cc}/\\*?"<>|:;,=(){}[\]]+$/u;

export function isSymbolicName(name: string): boolean {
  return SYMBOLIC_NAME.test(name);
}

export function checkedName(name: string, kind: 'package' | 'bundle' | 'library' | 'namespace'): string {
  if (USABLE_NAME.test(name) && name !== '..') return name;
  throw new OsgiSyntaxError(`'${name}' is not a ${kind} name${hintFor(name)}.`);
}

function hintFor(name: string): string {
  if (name.includes('${')) return ', but a placeholder that the build did not fill in';
  if (name.includes('*')) return '; wildcards are for build tools, so list each one';
  if (/\s/.test(name)) return '; a comma may be missing, or a continued line may start with two spaces';
  return name.includes('/') ? "; write it with '.', not '/'" : '';
}
