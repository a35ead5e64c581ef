import { useState, type ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import type { DataFolderInfo } from '../../server-core/api/data';
import { formatSize } from '../../server-core/api/sizes';
import { useActionCounts } from '../actions/applications';
import { askToDeleteData } from '../actions/data';
import { Button } from '../components/Button';
import { Dialog } from '../components/Dialog';
import { PathText } from '../components/PathText';
import { LinkButton } from '../components/layout';
import layout from '../components/layout.module.css';
import { counted } from '../components/numbers';
import { useQuery } from '../data/use-query';
import styles from './dialogs.module.css';

/** Each answer measures every data folder, so a change that another client has made is looked for seldom. */
const MEASURE_MS = 60_000;

/** A line that leads to the data that no application owns. Nothing is shown while there is none. */
export function LeftoverData({
  applications,
}: {
  readonly applications: readonly ApplicationInfo[];
}): ReactNode {
  const { sent, answered } = useActionCounts();
  const latest = [answered, ...applications.map(({ id }) => id)].join();
  const [on, setOn] = useState(latest);
  // In the middle of an undeploy, data that is about to be deleted would look left over.
  if (sent === answered && on !== latest) setOn(latest);
  const { value: all = [] } = useQuery('listData', {}, { everyMs: MEASURE_MS, on });
  const folders = all.filter(({ application, isShared }) => !application && !isShared);
  return folders.length > 0 && <Summary folders={folders} />;
}

function Summary({ folders }: { readonly folders: readonly DataFolderInfo[] }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const total = folders.reduce((sum, { bytes }) => sum + bytes, 0);
  return (
    <>
      <p className={layout.muted}>
        Leftover data takes {formatSize(total)} in {counted(folders.length, 'folder')}.{' '}
        <LinkButton onClick={() => setOpen(true)}>Review…</LinkButton>
      </p>
      {isOpen && (
        <Dialog
          title="Leftover data"
          explanation="No deployed application uses these folders. An undeployed application gets its data back when it is deployed again."
          isWide
          onClose={() => setOpen(false)}
        >
          <ul className={styles.folders}>
            {folders.map((folder) => (
              <li key={folder.name}>
                <div>
                  <strong>{folder.name}</strong> · {formatSize(folder.bytes)}
                  <div className={styles.note}>
                    <PathText path={folder.path} />
                  </div>
                </div>
                <Button
                  aria-label={`Delete the data of ${folder.name}`}
                  onClick={() => askToDeleteData(folder)}
                >
                  Delete…
                </Button>
              </li>
            ))}
          </ul>
        </Dialog>
      )}
    </>
  );
}
