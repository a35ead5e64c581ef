import type { ReactNode } from 'react';
import type { Identity, Preview } from '../../server-core/api/application';
import { FetchProposal } from '../actions/FetchProposal';
import { deployAll, useChecking, type Check } from '../actions/applications';
import { Dialog } from '../components/Dialog';
import { Problem } from '../components/Problem';
import { fileNameOf } from '../components/file-name';
import { Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { useTypeLabels } from '../data/use-type-labels';

const close = (): void => useChecking.setState({ check: undefined });

export function CheckDialog({ check: { items, outcome } }: { readonly check: Check }): ReactNode {
  // A check that has failed has not shown what would be replaced, so this replaces nothing of another source's.
  const deployAfterFetch = (): void => {
    close();
    deployAll(items);
  };
  if (!outcome)
    return (
      <Dialog key="checking" title="Checking…" explanation="Nothing is changed." isWide onClose={close} />
    );
  if (!outcome.ok)
    return (
      <Dialog
        key="failed"
        title="It would not deploy"
        explanation="Nothing has been changed."
        isWide
        onClose={close}
      >
        <Problem
          problem={outcome.problem}
          fixes={
            outcome.problem.proposal && (
              <FetchProposal proposal={outcome.problem.proposal} deploy={deployAfterFetch} />
            )
          }
        />
      </Dialog>
    );
  return (
    <Dialog
      key="resolved"
      title="It resolves"
      explanation="Nothing has been changed or started. This is what deploying would do."
      isWide
      action={{ label: 'Deploy', perform: () => deployAll(items, true) }}
      onClose={close}
    >
      <Changes preview={outcome.value} />
    </Dialog>
  );
}

function Changes({
  preview: { deployed, installed, replaced, rewired, warnings },
}: {
  readonly preview: Preview;
}): ReactNode {
  const labelOf = useTypeLabels();
  const rowsOf = (change: string, applications: readonly Identity[]): ReactNode[][] =>
    applications.map(({ name, version, type }) => [
      <b className={layout.cut}>{change}</b>,
      `${name} ${version}`,
      labelOf(type),
    ]);
  const installations = installed.map(({ name, from }) => [
    <b className={layout.cut}>Install</b>,
    name,
    `From ${fileNameOf(from)}`,
  ]);
  return (
    <div className={layout.section}>
      {warnings.map((warning, index) => (
        <Problem key={index} problem={warning} />
      ))}
      <Table
        columns={['Change', 'What', 'Note']}
        rows={[
          ...rowsOf('Deploy', deployed),
          ...rowsOf('Replace', replaced),
          ...rowsOf('Rewire', rewired),
          ...installations,
        ]}
      />
    </div>
  );
}
