import { useState, type ReactNode } from 'react';
import { namesOf, type ApplicationInfo } from '../../server-core/api/application';
import { message } from '../../server-core/api/message';
import { formatSize } from '../../server-core/api/sizes';
import { sendAction, targetOf } from '../actions/applications';
import { hasData } from '../actions/data';
import { Dialog } from '../components/Dialog';
import { Problem } from '../components/Problem';
import layout from '../components/layout.module.css';
import { useQuery } from '../data/use-query';
import type { ApplicationDialogProps } from './ApplicationParts';
import styles from './dialogs.module.css';

export function UndeployDialog({ application, onClose }: ApplicationDialogProps): ReactNode {
  const { name } = application;
  const [deletesData, setDeletesData] = useState(false);
  const dependants = namesOf(application.dependants);
  return (
    <Dialog
      title={`Undeploy ${name}${application.origin === 'Farm' ? ' from every node of the farm' : ''}?`}
      explanation={
        application.isBuiltIn
          ? `Its file is taken out of pickup. Any file named ${name}.builtin there brings it back.`
          : 'It stops, and its revisions and settings are deleted. The original is left as it is.'
      }
      action={{
        label: 'Undeploy',
        isDanger: true,
        perform: () => sendAction('undeploy', { ...targetOf(application), deleteData: deletesData }),
      }}
      onClose={onClose}
    >
      <div className={layout.section}>
        {dependants && <Problem problem={message('SPDE3077W', { application: name, dependants })} />}
        {application.dataDirectory && (
          <DataChoice application={application} isTicked={deletesData} onChange={setDeletesData} />
        )}
      </div>
    </Dialog>
  );
}

interface DataChoiceProps {
  readonly application: ApplicationInfo;
  readonly isTicked: boolean;
  readonly onChange: (isTicked: boolean) => void;
}

function DataChoice({ application, isTicked, onChange }: DataChoiceProps): ReactNode {
  const { value: data, problem } = useQuery('getData', targetOf(application));
  if (!data && !problem) return <p>Any data that it has stored is kept.</p>;
  if (data && !hasData(data)) return <p>It has stored no data.</p>;
  // Data that can't be measured can still be deleted.
  const subject = data ? `Its data (${formatSize(data.bytes + data.ownFiles.bytes)})` : 'Its data';
  return (
    <>
      <p aria-live="polite">
        {subject}{' '}
        {isTicked
          ? 'is deleted from the disk. This cannot be undone.'
          : 'is kept, and comes back if you deploy it again.'}
      </p>
      <label className={styles.tick}>
        <input type="checkbox" checked={isTicked} onChange={({ target }) => onChange(target.checked)} />
        Delete its data{application.origin === 'Farm' && ' on this node'} too
      </label>
    </>
  );
}
