import { FilePlus, FileWarning } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { explain, type Message } from '../../server-core/api/message';
import {
  EXT_REPOSITORY,
  SPRING_NOTE,
  type RepositoryItem,
  type RepositoryOverview,
  type SearchHit,
} from '../../server-core/api/repository';
import type { ServerState } from '../../server-core/api/server-state';
import { addToChain, pickAndAddToChain, pickAndAddToRepository } from '../actions/repository';
import { backend } from '../backend';
import { ActionMenu } from '../components/ActionMenu';
import { Button } from '../components/Button';
import { Choice } from '../components/Choice';
import { FilterField } from '../components/FilterField';
import { Loaded } from '../components/Loaded';
import { Status } from '../components/Status';
import { TypeIcon } from '../components/TypeIcon';
import { ViewHeader } from '../components/ViewHeader';
import { VirtualList } from '../components/VirtualList';
import { fileNameOf } from '../components/file-name';
import { Empty, Item, Split } from '../components/layout';
import layout from '../components/layout.module.css';
import { wordFilter } from '../components/word-filter';
import { useRepositoryStore, type ItemGroup } from '../data/repository-store';
import { useQuery } from '../data/use-query';
import { FetchButton } from './FetchButton';
import { ItemDetails, SkippedDetails } from './ItemDetails';
import styles from './Repository.module.css';
import { itemTypes } from './item-types';

const ROW_HEIGHT = 48;
const collator = new Intl.Collator(undefined, { numeric: true });
const scopes = [
  ['name', 'By name'],
  ['package', 'By package'],
  ['content', 'By class or resource'],
] as const;

interface Entry {
  readonly path: string;
  readonly repository: string;
  readonly group: ItemGroup;
  /** The text that a search by name looks at, in lower case. */
  readonly words: string;
  readonly item?: RepositoryItem;
  readonly problem?: Message;
  readonly match?: string;
}

export function RepositoryView({
  state: { repositoryEdition, applications },
}: {
  readonly state: ServerState;
}): ReactNode {
  const { text, by, repository, shows, chosen } = useRepositoryStore();
  const deployedKey = applications.map(({ name, deployedAt }) => name + deployedAt).join();
  const items = useQuery('listRepository', { withExt: true }, { on: `${repositoryEdition} ${deployedKey}` });
  const overview = useQuery('getRepositoryOverview', {}, { on: items.value ?? repository });
  const { chain = [], skipped, mavenFolder } = overview.value ?? {};
  const search =
    by !== 'name' && text.trim() && shows !== 'skipped' ? { by, text, withExt: true } : undefined;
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
    return isServerSearch ? inScope && hits.value && withHits(inScope, hits.value) : withWords(inScope, text);
  }, [entries, repository, shows, isServerSearch, hits.value, text]);
  const current = entries?.find(({ path }) => path === chosen);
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
      {(value) =>
        value.length === 0 ? (
          <Empty title="Nothing matches." />
        ) : (
          <VirtualList
            label="Artifacts"
            count={value.length}
            rowHeight={ROW_HEIGHT}
            selected={value.findIndex(({ path }) => path === chosen)}
            onSelect={(index) => change({ chosen: value[index]?.path })}
            renderRow={(index) => value[index] && <Row entry={value[index]} />}
          />
        )
      }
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
      </div>
      <Split list={list}>
        {current?.item && <ItemDetails key={current.path} item={current.item} reloadOn={items.value} />}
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

function Row({ entry: { path, item, problem, match, repository } }: { readonly entry: Entry }): ReactNode {
  if (!item)
    return (
      <Item
        icon={<FileWarning size={16} />}
        title={fileNameOf(path)}
        note={problem ? (problem.reason ?? explain(problem).cause) : ''}
      />
    );
  return (
    <Item
      icon={<TypeIcon type={item.type} size={16} />}
      title={item.name}
      note={[item.version, item.wrappedFrom && 'wrapped', match ?? repository].filter(Boolean).join(' · ')}
    >
      {item.isInUse && <Status tone="good">In use</Status>}
    </Item>
  );
}

/** The user's own artifacts come before those of `ext`. */
function entriesOf(items: readonly RepositoryItem[]): Entry[] {
  return items
    .toSorted(
      (one, other) =>
        Number(one.isBuiltIn ?? false) - Number(other.isBuiltIn ?? false) ||
        collator.compare(one.name, other.name) ||
        collator.compare(other.version, one.version),
    )
    .map((item) => {
      const { path, repository, type, name, version, title = '' } = item;
      return {
        path,
        repository,
        item,
        group: itemTypes[type].group,
        words: `${name} ${version} ${title} ${fileNameOf(path)}`.toLowerCase(),
      };
    });
}

function skippedEntries(skipped: RepositoryOverview['skipped']): Entry[] {
  return skipped.map((file) => ({ ...file, group: 'skipped', words: fileNameOf(file.path).toLowerCase() }));
}

function withWords(entries: Entry[] | undefined, text: string): Entry[] | undefined {
  const matches = wordFilter(text);
  return entries?.filter(({ words }) => matches(words));
}

function withHits(entries: readonly Entry[], hits: readonly SearchHit[]): Entry[] {
  const matches = new Map(hits.map(({ path, match }) => [path, match]));
  return entries
    .filter(({ path }) => matches.has(path))
    .map((entry) => ({ ...entry, match: matches.get(entry.path) }));
}
