import { FolderOpen, Pause, Play } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { LogFileInfo } from '../../server-core/api/log';
import type { ServerState } from '../../server-core/api/server-state';
import { pickAndOpenLog } from '../actions/logs';
import { Button } from '../components/Button';
import { Choice } from '../components/Choice';
import { Loaded } from '../components/Loaded';
import { ViewHeader } from '../components/ViewHeader';
import { fileNameOf } from '../components/file-name';
import { LinkButton } from '../components/layout';
import layout from '../components/layout.module.css';
import { formatMegabytes } from '../components/numbers';
import { lineAt } from '../data/logs/block';
import { useLogsStore } from '../data/logs/store';
import { useQuery } from '../data/use-query';
import { LogBrowser } from '../log-browser/LogBrowser';
import { periodOf } from '../log-browser/period';
import { useLogFile } from '../log-browser/use-log-file';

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
            useLogsStore.setState({ path: changed, request: undefined });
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
            key={`${value} ${String(isWhole)}`}
            {...{ path: value, isWhole, isPaused, applications }}
            onReadWhole={() => {
              setPaused(false);
              setWholePath(value);
            }}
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
}

function FollowedFile({ path, isWhole, isPaused, applications, onReadWhole }: FollowedFileProps): ReactNode {
  const { filter, request } = useLogsStore();
  const { blocks, skippedBytes, isBehind, problem } = useLogFile(
    path,
    isWhole ? undefined : TAIL_BYTES,
    isPaused,
  );
  const [oldest] = blocks ?? [];
  const startsTooLate = request && oldest && lineAt(oldest, 0).time > request.timestamp;
  useEffect(() => {
    if (startsTooLate && skippedBytes > 0) onReadWhole();
  }, [startsTooLate, skippedBytes, onReadWhole]);
  return (
    <Loaded query={{ value: problem ? undefined : blocks, problem }} activity="Reading">
      {(value) => (
        <>
          {request && (
            <div className={layout.toolbar}>
              <span className={`${layout.grow} ${layout.cut}`}>
                {startsTooLate ? 'The trace has rolled over since' : 'Around'} the {request.status} at{' '}
                {request.timestamp.slice(11)}, for{' '}
                <code>
                  {request.method} {request.path}
                </code>
              </span>
              <LinkButton onClick={() => useLogsStore.setState({ request: undefined })}>Clear</LinkButton>
            </div>
          )}
          <LogBrowser
            period={request && periodOf(request)}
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
        </>
      )}
    </Loaded>
  );
}
