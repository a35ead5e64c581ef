import type { ReactNode } from 'react';
import { isComplete, needsWrapping, type Proposal } from '../../server-core/api/fetching';
import { formatSize } from '../../server-core/api/sizes';
import { FetchAction } from './FetchAction';

interface FetchProposalProps {
  readonly proposal: Proposal;
  /** Deploys the artifact once its bundles are there. Absent if it can't be deployed from here. */
  readonly deploy?: () => void;
}

export function FetchProposal({ proposal, deploy }: FetchProposalProps): ReactNode {
  const { bundles } = proposal;
  if (bundles.length === 0) return undefined;
  const [wrap, isEnough] = [needsWrapping(proposal), isComplete(proposal)];
  const onFetched = isEnough ? deploy : undefined;
  const verbs = onFetched
    ? wrap
      ? 'Fetch, wrap and deploy'
      : 'Fetch and deploy'
    : wrap
      ? 'Fetch and wrap'
      : 'Fetch';
  const size = formatSize(bundles.reduce((sum, { bytes }) => sum + bytes, 0));
  return (
    <FetchAction
      label={`${verbs} (${size})`}
      request={{ artifacts: bundles.map(({ artifact }) => artifact), wrap }}
      isPrimary={isEnough}
      onFetched={onFetched}
    />
  );
}
