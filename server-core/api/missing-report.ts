/** Sums up what a resolution lacks. The window, the command line, the log and dumps all show this one grouping. */
import { groupBy } from './collections';
import { isComplete, needsWrapping, type Proposal, type ProposedBundle } from './fetching';
import { describeGroup, describePackages, groupByPrefix } from './package-groups';
import {
  detailLinesOf,
  lineOfLink,
  lineOfNearMiss,
  MOST_PROBLEMS_SHOWN,
  type ChainLink,
  type MissingRequirement,
  type NearMiss,
  type ResolutionProblem,
} from './resolution';
import { formatSize } from './sizes';

const MOST_NEAR_MISSES = 3;
const SOURCES = {
  pom: undefined,
  'known-providers': 'a well-known provider',
  'local-repository': 'from your local Maven repository',
} as const;

export interface SupplierRow {
  readonly artifact: string;
  /** The artifact's size and source, and whether it is wrapped or optional. */
  readonly remarks: string;
  readonly supplies: string;
  readonly packages: readonly string[];
}

/** Packages with a common prefix, which are imported on the same terms. */
export interface UnsuppliedRow {
  readonly title: string;
  readonly packages: readonly string[];
  readonly nearMisses: readonly NearMiss[];
}

/** The packages that one bundle imports, and that nothing supplies. */
export interface UnsuppliedImports {
  readonly heading: string;
  readonly rows: readonly UnsuppliedRow[];
  /** The way from the artifact to that bundle. */
  readonly chain: readonly ChainLink[];
}

export interface MissingReport {
  readonly summary: string;
  readonly suppliers: readonly SupplierRow[];
  /** How to get the suppliers from the command line. */
  readonly fetchAdvice?: string;
  readonly unsupplied: readonly UnsuppliedImports[];
  readonly unsuppliedAdvice?: string;
  /** The problems that are not about a missing package. */
  readonly others: readonly ResolutionProblem[];
  readonly faults: readonly string[];
}

interface Findings {
  readonly problems?: readonly ResolutionProblem[];
  readonly proposal?: Proposal;
}

/** Gives nothing if there is nothing to group, and the problems are best shown as they are. */
export function missingReportOf({ problems = [], proposal }: Findings): MissingReport | undefined {
  const { bundles = [], unsupplied: remaining = problems, faults = [] } = proposal ?? {};
  const packageProblems = remaining.filter(isAboutPackage);
  if (!proposal && packageProblems.length < 2) return undefined;
  const others = remaining.filter((problem) => !isAboutPackage(problem));
  const packageCount = new Set(packageProblems.map(({ subject }) => subject)).size;
  const them = packageCount === 1 ? 'it' : 'them';
  return {
    summary: summaryOf(bundles.length, packageCount, others.length),
    suppliers: bundles.map(supplierRowOf),
    fetchAdvice: proposal && fetchAdviceOf(proposal),
    unsupplied: unsuppliedImportsOf(packageProblems),
    unsuppliedAdvice:
      packageCount > 0
        ? `Put a bundle that exports ${them} in the repository, or correct Import-Package.`
        : undefined,
    others: others.slice(0, MOST_PROBLEMS_SHOWN),
    faults: remaining.length > 0 ? faults : [],
  };
}

/** The part of a message that says why a resolution has failed. */
export function evidenceOf(
  problems: readonly ResolutionProblem[],
  proposal?: Proposal,
): Findings & { readonly reason?: string } {
  return {
    reason: missingReportOf({ problems, proposal })?.summary ?? problems[0]?.message,
    problems,
    proposal,
  };
}

/** Plain text for a log or a terminal. Omits the summary, which the caller has shown. */
export function describeMissing(report: MissingReport): string {
  const { suppliers, fetchAdvice, unsupplied, unsuppliedAdvice, others, faults } = report;
  const fixOf = (advice?: string): string[] => (advice ? [`Fix: ${advice}`] : []);
  return [
    ...suppliers.flatMap(({ artifact, remarks, supplies }) => [`${artifact} (${remarks})`, `  ${supplies}`]),
    ...fixOf(fetchAdvice),
    ...unsupplied.flatMap(({ heading, rows, chain }) => [
      ...chain.map(lineOfLink),
      heading,
      ...rows.flatMap(({ title, nearMisses }) => [
        `  ${title}`,
        ...nearMisses.map((miss) => `    ${lineOfNearMiss(miss)}`),
      ]),
    ]),
    ...fixOf(unsuppliedAdvice),
    ...others.flatMap((problem) => [problem.message, ...detailLinesOf(problem)]),
    ...faults.map((fault) => `Note: ${fault}`),
  ].join('\n');
}

function isAboutPackage({ kind }: ResolutionProblem): boolean {
  return kind === 'missing-package';
}

function summaryOf(bundles: number, packages: number, others: number): string {
  const countOf = (count: number, noun: string): string[] =>
    count > 0 ? [`${count} ${noun}${count === 1 ? '' : 's'}`] : [];
  const rest = [...countOf(packages, 'package'), ...countOf(others, packages > 0 ? 'other need' : 'need')];
  if (bundles === 0 && others > 0) return `Nothing supplies ${rest.join(' and ')}.`;
  const [count, noun] = bundles > 0 ? [bundles, 'bundle'] : [packages, 'package'];
  const missing = `${countOf(count, noun).join()} ${count === 1 ? 'is' : 'are'} missing`;
  return bundles > 0 && rest.length > 0
    ? `${missing}, and nothing supplies ${rest.join(' and ')}.`
    : `${missing}.`;
}

function supplierRowOf({
  artifact,
  bytes,
  isWrapped,
  isOptional,
  foundIn,
  packages,
  capabilities,
}: ProposedBundle): SupplierRow {
  return {
    artifact,
    remarks: [
      formatSize(bytes),
      SOURCES[foundIn],
      isWrapped && 'a plain jar, to be wrapped',
      isOptional && 'optional, and likely needed',
    ]
      .filter(Boolean)
      .join(', '),
    supplies: [describePackages(packages), ...capabilities].filter(Boolean).join('; '),
    packages,
  };
}

function fetchAdviceOf(proposal: Proposal): string | undefined {
  const { bundles } = proposal;
  if (bundles.length === 0) return undefined;
  const [them, wrap] = [bundles.length === 1 ? 'it' : 'them', needsWrapping(proposal) ? ' --wrap' : ''];
  return isComplete(proposal)
    ? `Fetch ${them} in the studio, or deploy with --fetch${wrap}.`
    : `Fetch ${them} in the studio, or with 'dm-studio fetch${wrap}'.`;
}

function unsuppliedImportsOf(problems: readonly ResolutionProblem[]): UnsuppliedImports[] {
  return [...groupBy(problems, ({ missing }) => missing?.requirer ?? '')].map(([requirer, own]) => ({
    heading: `${requirer} imports, and nothing exports:`,
    chain: own[0]?.chains[0]?.slice(0, -1) ?? [],
    rows: [...groupBy(own, ({ missing }) => (missing ? describeTerms(missing) : ''))].flatMap(
      ([terms, alike]) =>
        groupByPrefix(alike.map(({ subject = '' }) => subject)).map((group) => ({
          title: describeGroup(group) + terms,
          packages: group.names,
          nearMisses: nearMissesOf(alike.filter(({ subject = '' }) => group.names.includes(subject))),
        })),
    ),
  }));
}

/** The words that follow the packages' names. */
function describeTerms({ range, attributes }: MissingRequirement): string {
  const versions = range === undefined ? '' : ` at ${range}${/^[[(]/.test(range) ? '' : ' or later'}`;
  const others = Object.entries(attributes).map(([key, value]) => `${key}=${value}`);
  return versions + (others.length > 0 ? ` with ${others.join(' and ')}` : '');
}

/** A bundle of the wrong version is a near miss for each of its packages, so only the first package's are kept. */
function nearMissesOf(problems: readonly ResolutionProblem[]): NearMiss[] {
  return problems
    .flatMap(({ nearMisses }, index) => nearMisses.filter(({ kind }) => index === 0 || kind !== 'version'))
    .slice(0, MOST_NEAR_MISSES);
}
