export const SERVER_DOMAIN = 'com.springsource.server';

const PROPERTY = /([^,=:*?\n]+)=("(?:\\[\\"n*?]|[^"\\\n])*"|[^,=:"\n]*)(?:,(?!$)|$)|(\*)(?:,(?!$)|$)/y;

export class MalformedObjectName extends TypeError {
  constructor(text: string, reason: string) {
    super(`'${text}' is not an object name such as 'shop:type=Cache'. ${reason}`);
  }
}

/** A JMX object name or pattern. Values keep their quotes, since `a` and `"a"` are different names. */
export class ObjectName {
  private constructor(
    readonly domain: string,
    /** In the order in which they were written. */
    readonly properties: ReadonlyMap<string, string>,
    /** The pattern has `*` among its properties, and so matches names with further properties. */
    private readonly admitsOthers: boolean,
  ) {}

  static parse(text: string): ObjectName {
    const colon = text.indexOf(':');
    if (colon < 0 || text.slice(0, colon).includes('\n'))
      throw new MalformedObjectName(text, 'It needs a domain and a colon.');
    const properties = new Map<string, string>();
    let admitsOthers = false;
    PROPERTY.lastIndex = colon + 1;
    do {
      const at = PROPERTY.lastIndex;
      const [whole, key, value = ''] = PROPERTY.exec(text) ?? [];
      if (!whole)
        throw new MalformedObjectName(
          text,
          `Expected key=value at character ${at + 1}. Quote a value that holds , = or :`,
        );
      if (key !== undefined && properties.has(key))
        throw new MalformedObjectName(text, `It has '${key}' twice.`);
      if (key === undefined) admitsOthers = true;
      else properties.set(key, value);
    } while (PROPERTY.lastIndex < text.length);
    return new ObjectName(text.slice(0, colon), properties, admitsOthers);
  }

  /** Takes any text as a value, and quotes it if need be. */
  static of(domain: string, properties: Readonly<Record<string, string | number>>): ObjectName {
    const entries = Object.entries(properties).map(([key, value]) => [key, quoted(String(value))] as const);
    return new ObjectName(domain, new Map(entries), false);
  }

  get isPattern(): boolean {
    return this.admitsOthers || [this.domain, ...this.properties.values()].some(hasWildcard);
  }

  /** The part after the colon, with its keys sorted if `isCanonical`. */
  keyList(isCanonical: boolean): string {
    const entries = [...this.properties];
    if (isCanonical) entries.sort(([one], [other]) => (one < other ? -1 : 1));
    return [...entries.map(([key, value]) => `${key}=${value}`), ...(this.admitsOthers ? ['*'] : [])].join();
  }

  /** A form of the name that is the same however the name was written. */
  get canonical(): string {
    return `${this.domain}:${this.keyList(true)}`;
  }

  toString(): string {
    return `${this.domain}:${this.keyList(false)}`;
  }

  matches({ domain, properties }: ObjectName): boolean {
    if (!this.admitsOthers && properties.size !== this.properties.size) return false;
    return (
      fits(this.domain, domain) &&
      [...this.properties].every(([key, pattern]) => {
        const value = properties.get(key);
        return value !== undefined && fits(pattern, value);
      })
    );
  }
}

function quoted(value: string): string {
  if (!/^$|[,=:"*?\n]/.test(value)) return value;
  return `"${value.replace(/[\\"*?\n]/g, (character) => (character === '\n' ? '\\n' : `\\${character}`))}"`;
}

/** In quotes, an escape is one character. */
function charactersOf(text: string): string[] {
  return text.match(text.startsWith('"') ? /\\?[^]/gu : /[^]/gu) ?? [];
}

function hasWildcard(text: string): boolean {
  return /[*?]/.test(text) && charactersOf(text).some((character) => character === '*' || character === '?');
}

/** Backtracks only to the last star, so a pattern with many stars can't take exponential time. */
function fits(pattern: string, text: string): boolean {
  if (!hasWildcard(pattern)) return pattern === text;
  const [wanted, given] = [charactersOf(pattern), charactersOf(text)];
  let star: { next: number; from: number } | undefined;
  let next = 0;
  for (let at = 0; at < given.length;) {
    if (wanted[next] === '*') star = { next: ++next, from: at };
    else if (wanted[next] === '?' || wanted[next] === given[at]) [next, at] = [next + 1, at + 1];
    else if (star) [next, at] = [star.next, ++star.from];
    else return false;
  }
  return wanted.slice(next).every((character) => character === '*');
}
