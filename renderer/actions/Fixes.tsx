import { ExternalLink, FilePlus, Stethoscope, Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Source } from '../../server-core/api/application';
import type { Message } from '../../server-core/api/message';
import { isMissingPlanMember } from '../../server-core/api/problem-checks';
import type { ResolutionProblem } from '../../server-core/api/resolution';
import { Button } from '../components/Button';
import buttons from '../components/Button.module.css';
import { goTo } from '../data/navigation';
import { DeployAgain } from './DeployAgain';
import { FetchAction } from './FetchAction';
import { FetchProposal } from './FetchProposal';
import { pickAndAddToRepository, showInRepository } from './repository';

interface FixesProps {
  readonly title: string;
  readonly problem: Message;
  /** For the fixes that deploy the artifact again. */
  readonly source?: Source;
  /** Deploys the artifact, after its missing bundles have been fetched. */
  readonly deploy?: () => void;
  /** Called once a plain jar has been wrapped. */
  readonly onFixed?: () => void;
}

/** Buttons that help to fix a failure, if any apply. */
export function Fixes({ title, problem, source, deploy, onFixed }: FixesProps): ReactNode {
  const { problems, proposal, plainJar, dump, warnings = [] } = problem;
  const missing = (proposal?.unsupplied ?? problems)?.find(({ kind }) => kind.startsWith('missing'));
  return (
    <>
      {proposal && <FetchProposal proposal={proposal} deploy={deploy} />}
      {plainJar && (
        <FetchAction
          label="Wrap it as a bundle"
          request={{ artifacts: [plainJar], wrap: true }}
          onFetched={([wrapped]) => {
            onFixed?.();
            if (wrapped) showInRepository(wrapped.path);
          }}
        />
      )}
      {(missing ?? isMissingPlanMember(problem)) && (
        <Button onClick={() => void pickAndAddToRepository()}>
          <FilePlus size={15} /> Add a bundle…
        </Button>
      )}
      {missing?.subject && (
        <a
          className={buttons.button}
          href={searchUrlFor(missing)}
          target="_blank"
          rel="noreferrer"
          title="Search Maven Central"
        >
          <ExternalLink size={15} /> Find it online
        </a>
      )}
      {problems?.some(({ chains }) => chains.length > 0) && (
        <Button onClick={() => goTo('wiring', { wiring: { title, problems } })}>
          <Workflow size={15} /> Show the wiring
        </Button>
      )}
      {source && <DeployAgain source={source} warnings={[problem, ...warnings]} />}
      {dump && (
        <Button onClick={() => goTo('dumps', { dump: { name: dump } })}>
          <Stethoscope size={15} /> Open the dump
        </Button>
      )}
    </>
  );
}

/** `fc:` searches the full names of classes, and so finds a package. */
function searchUrlFor({ kind, subject = '' }: ResolutionProblem): string {
  return `https://central.sonatype.com/search?q=${encodeURIComponent(kind === 'missing-package' ? `fc:${subject}` : subject)}`;
}
