/** Splits a reason from a JVM, which starts with the full name of an exception's class. */
export function javaExceptionIn(reason = ''): { type: string; text: string } | undefined {
  const [start, type = ''] = /^([\w$.]+)(?:: |$| (?=\())/.exec(reason) ?? [];
  const isClass = /\.[A-Z][\w$]*$/.test(type);
  return start && isClass ? { type, text: reason.slice(start.length) } : undefined;
}
