import { ArrowLeft, ScrollText, Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { contextPathsOf, locationOf, namesOf, statesVersion } from '../../server-core/api/application';
import { explain, type Message } from '../../server-core/api/message';
import { targetOf } from '../actions/applications';
import { showLogsOf } from '../actions/logs';
import { Button } from '../components/Button';
import { CodeLink } from '../components/CodeLink';
import { PathText } from '../components/PathText';
import { Time } from '../components/Time';
import { ViewHeader } from '../components/ViewHeader';
import { Facts, Page, Section } from '../components/layout';
import layout from '../components/layout.module.css';
import { goTo } from '../data/navigation';
import { useTypeLabels } from '../data/use-type-labels';
import styles from './ApplicationDetails.module.css';
import { Addresses, ApplicationProblems, ApplicationStatus, type ApplicationProps } from './ApplicationParts';
import { SettingsSummary } from './ApplicationSettings';
import { isComposite, Modules } from './Modules';
import { Output } from './Output';
import { Requests } from './Requests';
import { Revisions } from './RevisionsDialog';
import { RowActions } from './RowActions';
import { StoredData } from './StoredData';
import { Usage } from './Usage';
import { FullWarnings } from './Warnings';

export function ApplicationDetails(props: ApplicationProps & { readonly children?: ReactNode }): ReactNode {
  const { application, region, children } = props;
  const { name, version, type, origin, source, deployedAt, dependants, capabilities, handover } = application;
  const labelOf = useTypeLabels();
  const back = (
    <Button
      variant="quiet"
      aria-label="All applications"
      autoFocus
      onClick={() => goTo('applications', { application: undefined })}
    >
      <ArrowLeft size={16} />
    </Button>
  );
  return (
    <>
      <ViewHeader title={name} note={statesVersion(application) ? version : undefined} back={back}>
        {capabilities.hasWiring && (
          <Button onClick={() => goTo('wiring', { wiring: targetOf(application) })}>
            <Workflow size={15} /> Wiring
          </Button>
        )}
        <Button onClick={() => showLogsOf(name)}>
          <ScrollText size={15} /> Logs
        </Button>
        <RowActions application={application} />
      </ViewHeader>
      <Page label={name}>
        {children}
        <ApplicationProblems {...props} />
        <FullWarnings application={application} />
        <div className={styles.overview}>
          <ApplicationStatus {...props} />
          <span className={layout.muted}>{labelOf(type)}</span>
          <Addresses {...props} />
        </div>
        <div className={styles.columns}>
          {!application.isBuiltIn && (
            <div className={styles.column}>
              <Usage application={application} region={region} />
              {contextPathsOf(application).length > 0 && <Requests application={application} />}
              <Output application={application} />
            </div>
          )}
          <div className={styles.column}>
            <Facts
              facts={[
                [
                  'Source',
                  source.kind === 'path' ? (
                    <PathText path={source.path} />
                  ) : (
                    `${locationOf(source)}, uploaded`
                  ),
                ],
                [
                  'Deployed',
                  <>
                    <Time iso={deployedAt} to="second" /> · {origin}
                  </>,
                ],
                ['Took over', handover && <HandoverReason handover={handover} />],
                ['Process', region?.pid],
                ['Needed by', dependants.length > 0 && namesOf(dependants)],
              ]}
            />
            {isComposite(application) && (
              <Section title="Modules">
                <Modules application={application} />
              </Section>
            )}
            {application.dataDirectory && <StoredData application={application} />}
            {!application.isBuiltIn && <SettingsSummary application={application} />}
            {!application.isBuiltIn && (
              <Section title="Revisions">
                <Revisions application={application} />
              </Section>
            )}
          </div>
        </div>
      </Page>
    </>
  );
}

function HandoverReason({ handover }: { readonly handover: Message }): ReactNode {
  return (
    <>
      {handover.reason ? `By handover. ${handover.reason}` : explain(handover).message}{' '}
      <CodeLink code={handover.code} />
    </>
  );
}
