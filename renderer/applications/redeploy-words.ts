import type { RedeployMode } from '../../server-core/api/run-settings';

export const redeployWords: Record<RedeployMode, { readonly label: string; readonly meaning: string }> = {
  auto: {
    label: 'Automatic',
    meaning: 'A handover if it has written files, or holds a lock or a port. Otherwise an overlap.',
  },
  overlap: { label: 'Overlap', meaning: 'The new revision starts beside the old one, and no request waits.' },
  handover: {
    label: 'Handover',
    meaning: 'Requests wait while the old revision stops and the new one starts.',
  },
};
