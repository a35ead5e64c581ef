import { useMemo, type ReactNode } from 'react';
import type { Message } from '../../server-core/api/message';
import type { ItemDetail, RepositoryItem } from '../../server-core/api/repository';
import { Fixes } from '../actions/Fixes';
import { deployAll } from '../actions/applications';
import { askToRemove, showInRepository } from '../actions/repository';
import { Button } from '../components/Button';
import { Choice } from '../components/Choice';
import { Loaded } from '../components/Loaded';
import { WrappingName } from '../components/Name';
import { PathText } from '../components/PathText';
import { Problem } from '../components/Problem';
import { Status } from '../components/Status';
import { Facts, LinkButton, Page, Section, Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { useRepositoryStore } from '../data/repository-store';
import { useQuery } from '../data/use-query';
import { useTypeLabels } from '../data/use-type-labels';
import { Unresolved } from './Unresolved';
import { byArtifact, type Entry } from './entries';
import { itemTypes } from './item-types';

interface ItemDetailsProps {
  readonly item: RepositoryItem;
  /** All of the repository, for the item's other versions and for links. */
  readonly entries: readonly Entry[];
}

export function ItemDetails({ item, entries }: ItemDetailsProps): ReactNode {
  const { type, name, version, title, path, repository, isInUse, isBuiltIn, wrappedFrom, mavenGroup, note } =
    item;
  const detail = useQuery('describeRepositoryItem', { path }, { on: entries });
  const labelOf = useTypeLabels();
  const label = `${name} ${version}`;
  const { needsTitle } = itemTypes[type];
  const isDeployable = itemTypes[type].isDeployable && !isBuiltIn;
  const availability = isDeployable ? 'Available, not deployed' : 'Available';
  const [versions = []] = byArtifact(
    entries.filter((each) => each.item?.type === type && each.item.name === name),
  );
  const versionChoice = versions.length > 1 && (
    <Choice
      label="Version"
      value={path}
      options={versions.map((each) => [
        each.path,
        [each.item?.version, each.repository, each.item?.isInUse && 'in use'].filter(Boolean).join(' · '),
      ])}
      onChange={(chosen) => useRepositoryStore.setState({ chosen })}
    />
  );
  return (
    // The page stays from one version to the next, and with it the focus on the choice.
    <Page key={`${type} ${name}`} label={label}>
      <div className={layout.row}>
        <div className={layout.grow}>
          <h2>
            <WrappingName text={name} /> {version}
          </h2>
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
          [`${versions.length} versions`, versionChoice],
          ['State', isInUse ? <Status tone="good">In use</Status> : availability],
          [
            'Resolves',
            isDeployable &&
              detail.value &&
              (detail.value.problem ? <span className={layout.bad}>No</span> : 'Yes'),
          ],
          ['Maven group', mavenGroup],
          ['Wrapped from', wrappedFrom && `${wrappedFrom}, a plain jar`],
          ['File', isBuiltIn ? 'Fetched when an application first needs it' : <PathText path={path} />],
        ]}
      />
      <Loaded query={detail} activity="Resolving it">
        {(value) => <ItemContents key={path} {...{ label, path, needsTitle, entries }} detail={value} />}
      </Loaded>
    </Page>
  );
}

function ItemContents({
  label,
  path,
  detail,
  needsTitle,
  entries,
}: {
  readonly label: string;
  readonly path: string;
  readonly detail: ItemDetail;
  readonly needsTitle: string;
  readonly entries: readonly Entry[];
}): ReactNode {
  const { problem, needs, exports, users, headers } = detail;
  const paths = useMemo(
    () =>
      new Map(
        entries
          .toReversed()
          .map(({ item, path: file }) => [`${item?.name ?? ''} ${item?.version ?? ''}`, file]),
      ),
    [entries],
  );
  const linkTo = (other: string): ReactNode => {
    const found = other === label ? undefined : paths.get(other);
    const words = <WrappingName text={other} />;
    return found ? <LinkButton onClick={() => showInRepository(found)}>{words}</LinkButton> : words;
  };
  return (
    <>
      {problem && <Unresolved key={JSON.stringify(problem)} label={label} path={path} problem={problem} />}
      <Table
        title={needsTitle}
        columns={['Name', 'Versions', 'Satisfied by']}
        rows={needs.map(({ name, range, isOptional, provider }) => [
          name,
          <span className={layout.cut}>{range}</span>,
          provider ? (
            linkTo(provider)
          ) : (
            <span className={isOptional ? layout.muted : layout.bad}>
              {isOptional ? 'Nothing; optional' : 'Nothing'}
            </span>
          ),
        ])}
      />
      <Table
        title="Exports"
        columns={['Package', 'Version']}
        rows={exports.map(({ name, version }) => [name, <span className={layout.cut}>{version}</span>])}
      />
      <Table
        title="Used by"
        columns={['Name', 'Where']}
        rows={users.map((user) => [linkTo(user.label), user.isRunning ? 'Running' : 'In the repository'])}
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
