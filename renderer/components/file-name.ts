/** The server's paths may be another system's. */
export function fileNameOf(file: File | string): string {
  return typeof file === 'string' ? (file.split(/[\\/]/).at(-1) ?? file) : file.name;
}
