import type { StackFrame } from '../../api/activity';
import { failure, type Failure } from '../../api/failure';
import type { Evidence } from '../../api/message';
import type { Java } from './find-java';
import type { Fault } from './protocol';

/** Stack frames of the host, Equinox, Tomcat and the JDK that lie between the core and an app's code. */
const INTERNAL_FRAME =
  /^(dmstudio\.|org\.eclipse\.osgi\.|org\.apache\.(catalina|coyote|tomcat)\.|java\.(security\.Access|lang\.(reflect|Shutdown|ApplicationShutdownHooks|Thread\.run)|util\.concurrent\.(ThreadPoolExecutor|FutureTask|AbstractExecutor))|jdk\.internal\.reflect\.|com\.sun\.org\.apache\.xerces\.)/;
/** Equinox's words for a class of the JDK's own that a bundle can't see. */
const PLATFORM_CLASS = /ClassNotFoundException: (sun|com\.sun|jdk)\.\S+ cannot be found by/;
const BOOT_DELEGATION =
  ". If it is the JDK's, import its package, or add it to org.osgi.framework.bootdelegation in osgi.config.";
const CLASS_FILE_OFFSET = 44;

/** A `Fault` as an Error, so that a caller who expects no fault still reports its reason. */
class JvmError extends Error implements Fault {
  constructor(
    readonly reason: string,
    readonly detail: string,
  ) {
    super(reason);
  }
}

export function isFault(error: unknown): error is Fault {
  return error instanceof JvmError;
}

/** Reads a line from the JVM. In birpc's form, `e` is what a call threw. */
export function parseWithFault(line: string): unknown {
  const packet = JSON.parse(line) as { e?: Fault };
  return packet.e ? { ...packet, e: new JvmError(packet.e.reason, packet.e.detail) } : packet;
}

export function withoutInternalFrames(frames: readonly StackFrame[]): StackFrame[] {
  return frames.filter((frame) => !INTERNAL_FRAME.test(frame.function));
}

export function evidenceOf({ reason, detail }: Fault): Evidence {
  const isNoise = (line: string): boolean =>
    /^\s*\.\.\. \d+ more/.test(line) || INTERNAL_FRAME.test(/^\s*at (?:\S*\/)?(\S+)/.exec(line)?.[1] ?? '');
  const lines = detail.split(/\r?\n/).filter((line) => !isNoise(line));
  const hint = PLATFORM_CLASS.test(reason) ? BOOT_DELEGATION : '';
  return { reason: reason.split('\n', 1).join() + hint, detail: lines.join('\n') };
}

export function javaTooOldFailure(
  module: string,
  classFileVersion: number,
  java: Java,
  evidence?: Evidence,
): Failure {
  return failure(
    'SPDE3084E',
    { module, needed: classFileVersion - CLASS_FILE_OFFSET, actual: java.release },
    evidence,
  );
}

export function newestClassFileOf({ release }: Java): number {
  return release + CLASS_FILE_OFFSET;
}

/** The class file version that an UnsupportedClassVersionError names, if the fault is one. */
export function classFileVersionIn({ detail }: Pick<Fault, 'detail'>): number | undefined {
  const version = /UnsupportedClassVersionError: .{0,1000}?class file version (\d+)/.exec(detail)?.[1];
  return version === undefined ? undefined : Number(version);
}
