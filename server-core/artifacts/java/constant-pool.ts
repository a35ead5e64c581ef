const MAGIC = 0xcafebabe;
const [UTF8, LONG, DOUBLE, CLASS, METHOD, INTERFACE_METHOD] = [1, 5, 6, 7, 10, 11];
/** The bytes that follow each tag, by tag. A text has a length of its own. */
const SIZES = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

/**
 * The classes and methods that a class file refers to, such as `java/util/List` and `java/util/List.size()I`. A damaged
 * file refers to none.
 */
export function referencesOf(bytes: Buffer): string[] {
  try {
    if (bytes.readUInt32BE(0) !== MAGIC) return [];
    const offsets = offsetsOf(bytes);
    const follow = (at: number, field = 0): number => offsets[bytes.readUInt16BE(at + 1 + 2 * field)] ?? -2;
    const text = (at: number): string =>
      bytes.toString('latin1', at + 3, at + 3 + bytes.readUInt16BE(at + 1));
    return offsets.flatMap((at) => {
      if (bytes[at] === CLASS) return text(follow(at));
      if (bytes[at] !== METHOD && bytes[at] !== INTERFACE_METHOD) return [];
      const member = follow(at, 1);
      return `${text(follow(follow(at)))}.${text(follow(member))}${text(follow(member, 1))}`;
    });
  } catch (error) {
    if (error instanceof RangeError) return [];
    throw error;
  }
}

/** Where each constant's tag is, by the constant's number. Numbers that no constant has are left empty. */
function offsetsOf(bytes: Buffer): number[] {
  const offsets: number[] = [];
  const count = bytes.readUInt16BE(8);
  for (let number = 1, at = 10; number < count; number++) {
    offsets[number] = at;
    const tag = bytes.readUInt8(at);
    const size = tag === UTF8 ? 2 + bytes.readUInt16BE(at + 1) : SIZES[tag];
    if (!size) throw new RangeError(`Unknown constant ${tag}`);
    at += 1 + size;
    if (tag === LONG || tag === DOUBLE) number++;
  }
  return offsets;
}
