import { Camera, Download, FolderOpen, FolderSearch, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DumpCause, DumpInfo } from '../../server-core/api/dumps';
import type { ServerState } from '../../server-core/api/server-state';
import { askToDelete, exportDump, pickAndOpenDump, takeDump } from '../actions/dumps';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Loaded } from '../components/Loaded';
import { ViewHeader } from '../components/ViewHeader';
import { VirtualList } from '../components/VirtualList';
import { Empty, Item } from '../components/layout';
import layout from '../components/layout.module.css';
import { goTo, useNavigation } from '../data/navigation';
import { reveal } from '../data/reveal';
import { useQuery } from '../data/use-query';
import { DumpContents } from './DumpContents';
import styles from './Dumps.module.css';

const ROW_HEIGHT = 48;
const times = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: 'numeric',
  minute: '2-digit',
  second: '2-digit',
});

const causes: Record<DumpCause, string> = {
  error: 'Server fault',
  crash: 'Crash',
  deadlock: 'Deadlock',
  resolutionFailure: 'Not resolved',
  startupFailed: 'Failed start',
  startupTimedOut: 'Start timed out',
  manual: 'On request',
};

interface DumpRow {
  readonly name: string;
  readonly title: string;
  readonly note: string;
  readonly path: string;
  readonly isOwn: boolean;
}

export function DumpsView({ state: { dumpCount } }: { readonly state: ServerState }): ReactNode {
  const dumps = useQuery('listDumps', {}, { on: dumpCount });
  return (
    <>
      <ViewHeader title="Dumps">
        <Button onClick={() => void pickAndOpenDump()}>
          <FolderOpen size={15} /> Open a zip…
        </Button>
        <Button variant="primary" onClick={() => void takeDump()}>
          <Camera size={15} /> Take a dump
        </Button>
      </ViewHeader>
      <Loaded query={dumps} activity="Listing the dumps">
        {(value) => <Browser dumps={value} onChange={dumps.reload} />}
      </Loaded>
    </>
  );
}

function Browser({
  dumps,
  onChange,
}: {
  readonly dumps: readonly DumpInfo[];
  readonly onChange: () => void;
}): ReactNode {
  const chosen = useNavigation(({ dump }) => dump);
  const rows: DumpRow[] = [
    ...(chosen?.path
      ? [
          {
            name: chosen.name,
            title: chosen.name,
            note: 'Opened from a file',
            path: chosen.path,
            isOwn: false,
          },
        ]
      : []),
    ...dumps.toReversed().map(({ name, cause, time, folder }) => ({
      name,
      title: causes[cause],
      note: times.format(new Date(time)),
      path: folder,
      isOwn: true,
    })),
  ];
  const current = chosen ? rows.find(({ name }) => name === chosen.name) : rows[0];
  if (rows.length === 0)
    return (
      <Empty title="There are no dumps.">
        A crash, a deadlock or a failed deployment writes one. You can also take one now, or drop a zip of one
        here.
      </Empty>
    );
  return (
    <div className={`${layout.split} ${styles.split}`}>
      <div className={layout.side}>
        <VirtualList
          label="Dumps"
          count={rows.length}
          rowHeight={ROW_HEIGHT}
          selected={rows.findIndex((each) => each === current)}
          onSelect={(index) => rows[index]?.isOwn && goTo('dumps', { dump: { name: rows[index].name } })}
          renderRow={(index) => rows[index] && <Item {...rows[index]} />}
        />
      </div>
      <div className={layout.side}>
        {current ? (
          <>
            <div className={styles.heading}>
              <h2 className={`${layout.grow} ${layout.cut}`}>{current.title}</h2>
              {backend.desktop && (
                <Button
                  variant="quiet"
                  aria-label="Show in the file manager"
                  title="Show in the file manager"
                  onClick={() => reveal(current.path)}
                >
                  <FolderSearch size={15} />
                </Button>
              )}
              {current.isOwn && (
                <>
                  <Button
                    variant="quiet"
                    aria-label="Delete"
                    title="Delete"
                    onClick={() => askToDelete(current.name, onChange)}
                  >
                    <Trash2 size={15} />
                  </Button>
                  <Button onClick={() => void exportDump(current.name)}>
                    <Download size={15} /> Export
                  </Button>
                </>
              )}
            </div>
            <DumpContents key={current.path} path={current.path} />
          </>
        ) : (
          <Empty title="That dump is gone.">Old ones are removed as new ones are written.</Empty>
        )}
      </div>
    </div>
  );
}
