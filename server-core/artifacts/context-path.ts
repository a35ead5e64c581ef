import { failure } from '../api/failure';

/** Gives `/` or `/a/b`, from a path written with or without its outer slashes. */
export function checkedContextPath(written: string, location: string): string {
  const trimmed = written
    .trim()
    .replace(/^\/|\/$/g, '')
    .normalize();
  if (trimmed === '') return '/';
  const isUsable = (segment: string): boolean => !/^\.{0,2}$|[?#\\\p{Cc}\p{Cs}]/u.test(segment);
  if (!trimmed.split('/').every(isUsable)) throw failure('SPDE3007E', { contextPath: written, location });
  return `/${trimmed}`;
}

/** Tomcat's convention: `ROOT` is `/`, and `#` stands for `/`. */
export function contextPathOfFileName(stem: string, location: string): string {
  return stem === 'ROOT' ? '/' : checkedContextPath(stem.replaceAll('#', '/'), location);
}

/** Tomcat's convention for versions: `shop##2.war` is version 2 of `shop.war`, and is served at `/shop`. */
export function identityOfFileName(fileName: string): { readonly name: string; readonly version: string } {
  const [, stem, version, extension = ''] = /^(.+?)##(.+?)(\.(?:[jw]ar|zip))?$/is.exec(fileName) ?? [];
  return stem && version ? { name: stem + extension, version } : { name: fileName, version: '0' };
}

export function withoutExtension(fileName: string): string {
  return fileName.replace(/(?<=.)\.(war|zip|tar|tgz|tar\.gz)$/i, '');
}

/** The part of a bundle's file name that gives its context path, if no header does. */
export function bundleStemOf(fileName: string): string {
  return fileName.replace(/\.(jar|zip)$/i, '');
}

export function withoutScope(packageName: string): string {
  return packageName.replace(/^@[^/]*\//, '');
}
