import type { ReactNode } from 'react';
import { isComplete, needsWrapping, type Proposal } from '../../server-core/api/fetching';
import { formatSize } from '../../server-core/api/sizes';
import { FetchAction } from './FetchAction';

const LABELS = { asTheyAre: 'Fetch', wrapped: 'Fetch and wrap' };
const LABELS_WITH_DEPLOY = { asTheyAre: 'Fetch and deploy', wrapped: 'Fetch, wrap and deploy' };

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
  const verbs = (onFetched ? LABELS_WITH_DEPLOY : LABELS)[wrap ? 'wrapped' : 'asTheyAre'];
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
