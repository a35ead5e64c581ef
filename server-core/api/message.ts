import type { Proposal } from './fetching';
import { definitionOf, type Inserts, type LogCode } from './log-codes/catalogue';
import type { LogCodeDefinition } from './log-codes/definition';
import { describeMissing, missingReportOf } from './missing-report';
import { describeProblems, type ResolutionProblem } from './resolution';
import { LONGEST_ENTRY, shortened } from './shortened';

/** A message quotes users' text, which may be of any length. Any path fits in this. */
const LONGEST_QUOTE = 4096;

export interface Evidence {
  /** One sentence from a lower level, such as a parser or the operating system. */
  readonly reason?: string;
  /** Lines to show as they are: a stack, or a program's output. */
  readonly detail?: string;
  /** The problems that the resolver found. The reason is the first one's message, or sums up what is missing. */
  readonly problems?: readonly ResolutionProblem[];
  /** The result of a search for bundles that would mend the problems. */
  readonly proposal?: Proposal;
  /** The path or the coordinates of a plain jar that could be wrapped as a bundle. */
  readonly plainJar?: string;
  /** A remedy for this case, in place of the code's general one. */
  readonly remedy?: string;
  /** The folders that could be deployed instead, for the user to choose from. */
  readonly choices?: readonly { readonly label: string; readonly path: string }[];
}

/** An event or a failure as data. It becomes words only where it is shown. */
export interface Message extends Evidence {
  readonly code: LogCode;
  readonly inserts: Readonly<Record<string, string | number>>;
  /** The name of the dump that this event caused. */
  readonly dump?: string;
  /** The warnings that came before this failure in its deployment, and that may explain it. */
  readonly warnings?: readonly Message[];
}

export function message<Code extends LogCode>(
  code: Code,
  inserts: Inserts<Code>,
  evidence: Evidence = {},
): Message {
  const brief = Object.entries<string | number>(inserts).map(([name, value]) => [
    name,
    typeof value === 'string' ? shortened(value, LONGEST_QUOTE) : value,
  ]);
  const { reason, detail } = evidence;
  return {
    code,
    inserts: Object.fromEntries(brief) as Message['inserts'],
    ...evidence,
    ...(reason && { reason: shortened(reason, LONGEST_QUOTE) }),
    ...(detail && { detail: shortened(detail, LONGEST_ENTRY) }),
  };
}

/** The message's detail as plain text, for a log or a terminal, where chains can't be drawn. */
export function detailOf({ detail, problems, proposal }: Message): string | undefined {
  const report = missingReportOf({ problems, proposal });
  if (report) return describeMissing(report);
  return problems ? describeProblems(problems) : detail;
}

export function explain({ code, inserts, reason, remedy }: Message): LogCodeDefinition {
  const fill = (text: string): string =>
    text.replace(/\{(\w+)\}/g, (placeholder, name: string) => String(inserts[name] ?? placeholder));
  const definition = definitionOf(code);
  return {
    message: reason ? `${fill(definition.message)} ${reason}` : fill(definition.message),
    cause: definition.cause,
    remedy: remedy ?? (definition.remedy && fill(definition.remedy)),
  };
}
