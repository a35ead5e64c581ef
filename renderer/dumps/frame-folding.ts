import { isLibraryFrame, type StackFrame } from '../../server-core/api/activity';

/** The containers and frameworks that lie between a thread's start and an application's code. Not `org.apache.jsp`. */
const FRAMEWORK_PACKAGES = [
  ...[
    'com.sun',
    'javax',
    'jakarta',
    'kotlin',
    'kotlinx',
    'scala',
    'groovy',
    'org.codehaus.groovy',
    'dmstudio',
  ],
  ...['catalina', 'coyote', 'tomcat', 'jasper', 'el', 'felix', 'aries'].map((name) => `org.apache.${name}`),
  ...[
    'org.osgi',
    'org.eclipse.osgi',
    'org.eclipse.equinox',
    'org.eclipse.jetty',
    'org.glassfish',
    'org.jboss',
  ],
  ...['org.springframework', 'org.hibernate', 'org.quartz', 'com.zaxxer.hikari', 'org.xnio', 'reactor'],
  ...['io.netty', 'io.undertow', 'io.vertx', 'io.quarkus', 'io.micronaut'],
];
/** Fewer frames take no more room than their fold would. */
const SHORTEST_FOLD = 3;

export interface FrameRun {
  readonly frames: readonly StackFrame[];
  readonly isFolded: boolean;
}

export function isFrameworkFrame(frame: StackFrame): boolean {
  return isLibraryFrame(frame) || frameworkOf(frame) !== undefined;
}

/**
 * Splits a stack into runs, and folds those of framework frames. The top frame, which says what the thread is doing,
 * stays in sight, as do the frames that `isWanted` picks. A stack with no other code in it is not folded.
 */
export function foldFrames(
  frames: readonly StackFrame[],
  isWanted: (frame: StackFrame) => boolean,
): FrameRun[] {
  if (frames.every(isFrameworkFrame)) return [{ frames, isFolded: false }];
  const runs: { frames: StackFrame[]; mayFold: boolean }[] = [];
  for (const [index, frame] of frames.entries()) {
    const mayFold = index > 0 && isFrameworkFrame(frame) && !isWanted(frame);
    const last = runs.at(-1);
    if (last?.mayFold === mayFold) last.frames.push(frame);
    else runs.push({ frames: [frame], mayFold });
  }
  return runs.map((run) => ({
    frames: run.frames,
    isFolded: run.mayFold && run.frames.length >= SHORTEST_FOLD,
  }));
}

/** Such as `org.apache.catalina, java`. */
export function ownersOf(frames: readonly StackFrame[]): string {
  const ownerOf = (frame: StackFrame): string =>
    frameworkOf(frame) ??
    /^.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(frame.file)?.[1] ??
    (frame.column === 0 ? 'Java' : 'Node');
  return [...new Set(frames.map(ownerOf))].join(', ');
}

function frameworkOf({ function: name, column }: StackFrame): string | undefined {
  return column === 0 ? FRAMEWORK_PACKAGES.find((prefix) => name.startsWith(`${prefix}.`)) : undefined;
}
