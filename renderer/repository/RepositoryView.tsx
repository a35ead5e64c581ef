import { FilePlus } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { EXT_REPOSITORY, SPRING_NOTE } from '../../server-core/api/repository';
import type { ServerState } from '../../server-core/api/server-state';
import { addToChain, pickAndAddToChain, pickAndAddToRepository } from '../actions/repository';
import { backend } from '../backend';
import { ActionMenu } from '../components/ActionMenu';
import { Button } from '../components/Button';
import { Choice } from '../components/Choice';
import { FilterField } from '../components/FilterField';
import { Loaded } from '../components/Loaded';
import { ViewHeader } from '../components/ViewHeader';
import { Empty, Split } from '../components/layout';
import layout from '../components/layout.module.css';
import { useRepositoryStore } from '../data/repository-store';
import { useQuery } from '../data/use-query';
import { ArtifactList } from './ArtifactList';
import { FetchButton } from './FetchButton';
import { ItemDetails, SkippedDetails } from './ItemDetails';
import styles from './Repository.module.css';
import { entriesOf, skippedEntries, withHits, withWords } from './entries';

const scopes = [
  ['name', 'By name'],
  ['package', 'By package'],
  ['content', 'By class or resource'],
] as const;

const groupings = [
  ['name', 'One list'],
  ['mavenGroup', 'By Maven group'],
] as const;

export function RepositoryView({
  state: { repositoryEdition, applications },
}: {
  readonly state: ServerState;
}): ReactNode {
  const { text, by, repository, shows, groupsBy, chosen } = useRepositoryStore();
  const deployedKey = applications.map(({ name, deployedAt }) => name + deployedAt).join();
  const items = useQuery('listRepository', { withExt: true }, { on: `${repositoryEdition} ${deployedKey}` });
  const overview = useQuery('getRepositoryOverview', {}, { on: items.value ?? repository });
  const { chain = [], skipped, mavenFolder } = overview.value ?? {};
  const search =
    by !== 'name' && text.trim() && shows !== 'skipped'
      ? { by, text, withExt: true, withLibraries: true }
      : undefined;
  const hits = useQuery('searchRepository', search, { on: items.value });
  const itemEntries = useMemo(() => items.value && entriesOf(items.value), [items.value]);
  const entries = useMemo(
    () => itemEntries && [...itemEntries, ...skippedEntries(skipped ?? [])],
    [itemEntries, skipped],
  );
  const isServerSearch = search !== undefined;
  const shown = useMemo(() => {
    const inScope = entries?.filter(
      (entry) =>
        (repository === '' || entry.repository === repository) &&
        (shows === 'all' ? entry.item : entry.group === shows),
    );
    return (
      inScope && (isServerSearch ? hits.value && withHits(inScope, hits.value) : withWords(inScope, text))
    );
  }, [entries, repository, shows, isServerSearch, hits.value, text]);
  const current = entries?.find(({ path }) => path === chosen);
  const hasMaven = useMemo(() => items.value?.some(({ mavenGroup }) => mavenGroup) ?? false, [items.value]);
  const isByMavenGroup = hasMaven && groupsBy === 'mavenGroup' && shows !== 'skipped';
  const repositories = new Set([...chain.map(({ name }) => name), EXT_REPOSITORY]);
  const change = useRepositoryStore.setState;

  const additions = [
    ...(backend.desktop
      ? [{ label: 'Add a folder to the chain…', perform: () => void pickAndAddToChain() }]
      : []),
    { label: 'Add the local Maven repository', isDisabled: !mavenFolder, perform: () => void addToChain() },
  ];
  const groups = [
    ['all', 'All kinds'],
    ['bundle', 'Bundles'],
    ['library', 'Libraries'],
    ['npm', 'npm packages'],
    ['other', 'PARs, plans, configurations'],
    ['skipped', `Skipped files (${skipped?.length ?? 0})`],
  ] as const;
  const list = (
    <Loaded
      query={{ ...(items.value ? hits : items), value: shown }}
      activity={items.value ? 'Looking inside the artifacts' : 'Reading the repository'}
    >
      {(value) => <ArtifactList entries={value} isByMavenGroup={isByMavenGroup} current={current} />}
    </Loaded>
  );
  return (
    <>
      <ViewHeader title="Repository">
        <Button onClick={() => void pickAndAddToRepository()}>
          <FilePlus size={15} /> Add files…
        </Button>
        <FetchButton />
        <ActionMenu label="More for the repository" actions={additions} />
      </ViewHeader>
      <div className={`${layout.toolbar} ${styles.filters}`}>
        <FilterField placeholder="Search" value={text} onChange={(changed) => change({ text: changed })} />
        <Choice
          label="Search by"
          value={by}
          options={scopes}
          onChange={(changed) => change({ by: changed })}
        />
        <Choice
          label="Kind"
          value={shows}
          options={groups}
          onChange={(changed) => change({ shows: changed })}
        />
        <Choice
          label="Chain entry"
          value={repository}
          options={[['', 'Whole chain'], ...[...repositories].map((name) => [name, name] as const)]}
          onChange={(changed) => change({ repository: changed })}
        />
        {hasMaven && (
          <Choice
            label="Arrange"
            value={groupsBy}
            options={groupings}
            onChange={(changed) => change({ groupsBy: changed })}
          />
        )}
      </div>
      <Split list={list}>
        {current?.item && <ItemDetails item={current.item} entries={itemEntries ?? []} />}
        {current?.problem && <SkippedDetails path={current.path} problem={current.problem} />}
        {!current && (
          <Empty title="Choose an artifact">
            Drop bundles, libraries or npm packages here. Each is installed when an application imports it.
            Those in ext come with the server, and are fetched when they are first needed. {SPRING_NOTE}
          </Empty>
        )}
      </Split>
    </>
  );
}
