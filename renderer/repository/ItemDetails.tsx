import type { ReactNode } from 'react';
import type { Message } from '../../server-core/api/message';
import type { ItemDetail, RepositoryItem } from '../../server-core/api/repository';
import { Fixes } from '../actions/Fixes';
import { deployAll } from '../actions/applications';
import { askToRemove } from '../actions/repository';
import { Button } from '../components/Button';
import { Loaded } from '../components/Loaded';
import { PathText } from '../components/PathText';
import { Problem } from '../components/Problem';
import { Status } from '../components/Status';
import { Facts, Page, Section, Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { useQuery } from '../data/use-query';
import { useTypeLabels } from '../data/use-type-labels';
import { Unresolved } from './Unresolved';
import { itemTypes } from './item-types';

interface ItemDetailsProps {
  readonly item: RepositoryItem;
  /** Changes when the repository does. */
  readonly reloadOn: unknown;
}

export function ItemDetails({ item, reloadOn }: ItemDetailsProps): ReactNode {
  const { type, name, version, title, path, repository, isInUse, isBuiltIn, wrappedFrom, note } = item;
  const detail = useQuery('describeRepositoryItem', { path }, { on: reloadOn });
  const labelOf = useTypeLabels();
  const label = `${name} ${version}`;
  const { needsTitle } = itemTypes[type];
  const isDeployable = itemTypes[type].isDeployable && !isBuiltIn;
  const availability = isDeployable ? 'Available, not deployed' : 'Available';
  return (
    <Page label={label}>
      <div className={layout.row}>
        <div className={layout.grow}>
          <h2>{label}</h2>
          <p className={layout.small}>{[labelOf(type), title, repository].filter(Boolean).join(' · ')}</p>
        </div>
        {detail.value?.isRemovable && <Button onClick={() => askToRemove(path, label)}>Remove…</Button>}
        {isDeployable && (
          <Button variant="primary" onClick={() => deployAll([path])}>
            Deploy
          </Button>
        )}
      </div>
      {note && <p>{note}</p>}
      <Facts
        facts={[
          ['State', isInUse ? <Status tone="good">In use</Status> : availability],
          [
            'Resolves',
            isDeployable &&
              detail.value &&
              (detail.value.problem ? <span className={layout.bad}>No</span> : 'Yes'),
          ],
          ['Wrapped from', wrappedFrom && `${wrappedFrom}, a plain jar`],
          ['File', isBuiltIn ? 'Fetched when an application first needs it' : <PathText path={path} />],
        ]}
      />
      <Loaded query={detail} activity="Resolving it">
        {(value) => <ItemContents label={label} path={path} detail={value} needsTitle={needsTitle} />}
      </Loaded>
    </Page>
  );
}

function ItemContents({
  label,
  path,
  detail,
  needsTitle,
}: {
  readonly label: string;
  readonly path: string;
  readonly detail: ItemDetail;
  readonly needsTitle: string;
}): ReactNode {
  const { problem, needs, exports, users, headers } = detail;
  return (
    <>
      {problem && <Unresolved key={JSON.stringify(problem)} label={label} path={path} problem={problem} />}
      <Table
        title={needsTitle}
        columns={['Name', 'Versions', 'Satisfied by']}
        rows={needs.map(({ name, range, isOptional, provider }) => [
          name,
          range,
          provider ?? (
            <span className={isOptional ? layout.muted : layout.bad}>
              {isOptional ? 'Nothing; optional' : 'Nothing'}
            </span>
          ),
        ])}
      />
      <Table
        title="Exports"
        columns={['Package', 'Version']}
        rows={exports.map(({ name, version }) => [name, version])}
      />
      <Table
        title="Used by"
        columns={['Name', 'Where']}
        rows={users.map((user) => [user.label, user.isRunning ? 'Running' : 'In the repository'])}
      />
      {headers.length > 0 && (
        <Section title="Headers">
          <Facts facts={headers} />
        </Section>
      )}
    </>
  );
}

export function SkippedDetails({
  path,
  problem,
}: {
  readonly path: string;
  readonly problem: Message;
}): ReactNode {
  return (
    <Page label="Skipped file">
      <Problem problem={problem} fixes={<Fixes title={path} problem={problem} />} />
      <Facts facts={[['File', <PathText path={path} />]]} />
    </Page>
  );
}
