/** Names for the log codes that steer control flow, so that no reader has to know a number. */
import type { Message } from './message';

export function isCancelled({ code }: Message): boolean {
  return code === 'SPDE3022W';
}

/** The start took longer than the deployment's time limit. */
export function isTimeout({ code }: Message): boolean {
  return code === 'SPDE0040E';
}

/** No wiring exists for the artifact's bundles. */
export function isUnresolved({ code }: Message): boolean {
  return code === 'SPDE0018E';
}

/** Another source has deployed this name and version. Deploying with `replace` takes them over. */
export function isNameTaken({ code }: Message): boolean {
  return code === 'SPDE0021E';
}

/** A plan lists an artifact that the repository lacks. */
export function isMissingPlanMember({ code }: Message): boolean {
  return code === 'SPDE3062E';
}

export function isDamagedArchive({ code }: Message): boolean {
  return code === 'SPDE0046E';
}

export function hasChangedDuringCopy({ code }: Message): boolean {
  return code === 'SPDE3008E';
}

/** A Node script ended by itself before it was ready. */
export function hasEndedEarly({ code }: Message): boolean {
  return code === 'SPDE3031E';
}

/** The package manager has not run some packages' install scripts. */
export function hasBlockedScripts({ code }: Message): boolean {
  return code === 'SPDE3177W';
}

/** A bundle runs without optional imports that it probably needs. */
export function lacksOptionalImports({ code }: Message): boolean {
  return code === 'SPOP3011W';
}

/** A process ended by itself, and not for want of memory. */
export function isCrash({ code }: Message): boolean {
  return code === 'SPDE3032E';
}

/** The application went down with a JVM that another application ended, or ran out of memory. */
export function wasKilledByOtherApp({ code }: Message): boolean {
  return code === 'SPDE3087E' || code === 'SPDE3140E';
}

/** A revision crashed during its probation, and the one before it is back. */
export function isAutomaticRollback({ code }: Message): boolean {
  return code === 'SPDE3104W';
}

export function isOutOfMemory({ code }: Message): boolean {
  return code === 'SPDE3035E';
}

export function isRedisUnavailable({ code }: Message): boolean {
  return code === 'SPSC3011E';
}

/** The user has stopped the server behind the window. */
export function isServerStopped({ code }: Message): boolean {
  return code === 'SPCN3013I';
}

/** The artifact is of a kind that can't be deployed, such as an EAR or a fragment, however often it is built. */
export function isWrongKind({ code }: Message): boolean {
  return /^SPDE(316[0-6]|3061)E$/.test(code);
}

/** The same request may succeed later, with nothing changed: the server, Redis, a bean or a file was out of reach. */
export function mayBeTemporary(problem: Message): boolean {
  return (
    isBug(problem) ||
    isRedisUnavailable(problem) ||
    ['SPCN3002E', 'SPCN3006E', 'SPCO3003E'].includes(problem.code)
  );
}

/** An unexpected error in the server itself. */
export function isBug({ code }: Message): boolean {
  return code === 'SPKE3000E';
}
