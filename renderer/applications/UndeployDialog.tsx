import type { ReactNode } from 'react';
import { namesOf, type ApplicationInfo } from '../../server-core/api/application';
import { message } from '../../server-core/api/message';
import { sendAction, targetOf } from '../actions/applications';
import { Dialog } from '../components/Dialog';
import { Problem } from '../components/Problem';

export interface ApplicationDialogProps {
  readonly application: ApplicationInfo;
  readonly onClose: () => void;
}

export function UndeployDialog({ application, onClose }: ApplicationDialogProps): ReactNode {
  const { name } = application;
  const dependants = namesOf(application.dependants);
  return (
    <Dialog
      title={`Undeploy ${name}${application.origin === 'Farm' ? ' from every node of the farm' : ''}?`}
      explanation={
        application.isBuiltIn
          ? `Its file is taken out of pickup. Any file named ${name}.builtin there brings it back.`
          : 'It stops, and its revisions and settings are deleted along with any files that it wrote in its work copy. The original is left as it is.'
      }
      action={{
        label: 'Undeploy',
        isDanger: true,
        perform: () => sendAction('undeploy', targetOf(application)),
      }}
      onClose={onClose}
    >
      {dependants && <Problem problem={message('SPDE3077W', { application: name, dependants })} />}
    </Dialog>
  );
}
