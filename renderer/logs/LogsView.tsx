import { FolderOpen, Pause, Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { LogFileInfo } from '../../server-core/api/log';
import type { ServerState } from '../../server-core/api/server-state';
import { pickAndOpenLog } from '../actions/logs';
import { Button } from '../components/Button';
import { Choice } from '../components/Choice';
import { Loaded } from '../components/Loaded';
import { ViewHeader } from '../components/ViewHeader';
import { fileNameOf } from '../components/file-name';
import { LinkButton } from '../components/layout';
import { formatMegabytes } from '../components/numbers';
import { useLogsStore } from '../data/logs/store';
import { useQuery } from '../data/use-query';
import { LogBrowser } from '../log-browser/LogBrowser';
import { useLogFile } from './use-log-file';

/** A tail this long answers most questions, and loads at once. */
const TAIL_BYTES = 4 * 2 ** 20;
const LIST_MS = 3000;

const titles: Record<LogFileInfo['kind'], (name: string) => string> = {
  trace: (name) => name,
  log: (name) => name,
  application: (name) => `Trace of ${name}`,
  access: (name) => `Access: ${name}`,
};

export function LogsView({ state }: { readonly state: ServerState }): ReactNode {
  const { path: chosen, opened } = useLogsStore();
  const [isPaused, setPaused] = useState(false);
  const [wholePath, setWholePath] = useState<string>();
  const [retryCount, setRetryCount] = useState(0);
  const files = useQuery('listLogFiles', {}, { everyMs: LIST_MS });
  const options = [
    ...(files.value ?? []).map(({ kind, name, path }) => [path, titles[kind](name)] as const),
    ...opened.map((path) => [path, fileNameOf(path)] as const),
  ];
  const [path] = options.find(([each]) => each === chosen) ?? options[0] ?? [];
  const isWhole = path === wholePath || opened.some((each) => each === path);
  const applications = state.applications.flatMap(({ name, isBuiltIn }) => (isBuiltIn ? [] : name));
  return (
    <>
      <ViewHeader title="Logs">
        <Choice
          label="File"
          value={path ?? ''}
          options={options}
          onChange={(changed) => {
            setPaused(false);
            useLogsStore.setState({ path: changed });
          }}
        />
        <Button aria-pressed={isPaused} onClick={() => setPaused(!isPaused)}>
          {isPaused ? <Play size={15} /> : <Pause size={15} />} Pause
        </Button>
        <Button onClick={() => void pickAndOpenLog()}>
          <FolderOpen size={15} /> Open file…
        </Button>
      </ViewHeader>
      <Loaded query={{ ...files, value: files.value && path }} activity="Finding the logs">
        {(value) => (
          <FollowedFile
            key={`${value} ${String(isWhole)} ${retryCount}`}
            {...{ path: value, isWhole, isPaused, applications }}
            onReadWhole={() => {
              setPaused(false);
              setWholePath(value);
            }}
            onRetry={() => setRetryCount(retryCount + 1)}
          />
        )}
      </Loaded>
    </>
  );
}

interface FollowedFileProps {
  readonly path: string;
  readonly isWhole: boolean;
  readonly isPaused: boolean;
  readonly applications: readonly string[];
  readonly onReadWhole: () => void;
  readonly onRetry: () => void;
}

function FollowedFile({
  path,
  isWhole,
  isPaused,
  applications,
  onReadWhole,
  onRetry,
}: FollowedFileProps): ReactNode {
  const filter = useLogsStore((store) => store.filter);
  const { blocks, skippedBytes, isBehind, problem } = useLogFile(
    path,
    isWhole ? undefined : TAIL_BYTES,
    isPaused,
  );
  return (
    <Loaded query={{ value: problem ? undefined : blocks, problem, reload: onRetry }} activity="Reading">
      {(value) => (
        <LogBrowser
          blocks={value}
          applications={applications}
          filter={filter}
          onFilter={(changed) => useLogsStore.setState({ filter: changed })}
        >
          {isPaused ? 'Paused' : isBehind && 'Reading…'}
          {skippedBytes > 0 && (
            <LinkButton onClick={onReadWhole}>Load the earlier {formatMegabytes(skippedBytes)}</LinkButton>
          )}
        </LogBrowser>
      )}
    </Loaded>
  );
}
