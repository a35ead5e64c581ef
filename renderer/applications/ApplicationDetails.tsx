import { ArrowLeft, ScrollText, Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  contextPathsOf,
  locationOf,
  namesOf,
  statesVersion,
  type ApplicationInfo,
} from '../../server-core/api/application';
import { explain, type Message } from '../../server-core/api/message';
import type { RegionInfo } from '../../server-core/api/regions';
import { targetOf, useActionCounts } from '../actions/applications';
import { showLogsOf } from '../actions/logs';
import { Button } from '../components/Button';
import { Chart } from '../components/Chart';
import { CodeLink } from '../components/CodeLink';
import { PathText } from '../components/PathText';
import { Time } from '../components/Time';
import { ViewHeader } from '../components/ViewHeader';
import { Facts, Page, Section } from '../components/layout';
import layout from '../components/layout.module.css';
import { formatMegabytes, formatNumber } from '../components/numbers';
import { goTo } from '../data/navigation';
import { useQuery } from '../data/use-query';
import { useTypeLabels } from '../data/use-type-labels';
import styles from './ApplicationDetails.module.css';
import { Addresses, ApplicationProblems, ApplicationStatus, type ApplicationProps } from './ApplicationParts';
import { SettingsButton } from './ApplicationSettings';
import { isComposite, Modules } from './Modules';
import { Output } from './Output';
import { Requests } from './Requests';
import { Revisions } from './RevisionsDialog';
import { RowActions } from './RowActions';
import { StoredData } from './StoredData';
import { FullWarnings } from './Warnings';
import { redeployWords } from './redeploy-words';

const SAMPLES_MS = 2000;
/** The command line may change the settings too. */
const SETTINGS_MS = 2000;
const MEGABYTE = 2 ** 20;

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
            {!application.isBuiltIn && <Settings application={application} />}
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

interface PartProps {
  readonly application: ApplicationInfo;
  readonly region?: RegionInfo;
}

function Usage({ application, region }: PartProps): ReactNode {
  const samples = useQuery('readSamples', targetOf(application), { everyMs: SAMPLES_MS }).value ?? [];
  const hasRun = region !== undefined || samples.some(({ memoryBytes }) => memoryBytes !== undefined);
  if (!hasRun && application.contextPath === undefined) return undefined;
  return (
    <div className={layout.row}>
      {hasRun && (
        <Chart
          title={region?.guests ? 'CPU of the JVM' : 'CPU'}
          values={samples.map((each) => each.cpuPercent)}
          format={(value) => `${formatNumber(value)}%`}
          minScale={10}
        />
      )}
      {hasRun && (
        <Chart
          title={region?.guests ? 'Memory of the JVM' : 'Memory'}
          values={samples.map((each) => each.memoryBytes)}
          format={formatMegabytes}
          minScale={100 * MEGABYTE}
        />
      )}
      {application.contextPath !== undefined && (
        <Chart
          title="Requests"
          values={samples.map((each) => each.requestsPerSecond)}
          format={(value) => `${formatNumber(value)}/s`}
        />
      )}
    </div>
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

/** The values of variables and options may be secrets, so only the settings dialog shows them. */
function Settings({ application }: PartProps): ReactNode {
  const on = useActionCounts(({ answered }) => answered);
  const settings = useQuery('getSettings', targetOf(application), { everyMs: SETTINGS_MS, on }).value;
  if (!settings) return undefined;
  const { redeploy = 'auto', health, memoryLimitMb, env, javaOptions = [], start } = settings;
  const { takesSettings, takesJavaOptions } = application.capabilities;
  return (
    <Section title="Settings">
      <Facts
        facts={[
          ['Redeploy', redeployWords[redeploy].label],
          ['Health path', health ?? 'None'],
          ['Start command', start !== undefined && 'One of its own'],
          ['Memory limit', takesSettings && (memoryLimitMb === undefined ? 'None' : `${memoryLimitMb} MB`)],
          ['Variables', takesSettings && (Object.keys(env).join(', ') || 'None of its own')],
          [
            'Java options',
            takesJavaOptions && (javaOptions.map((each) => each.replace(/=.*/, '=…')).join(' ') || 'None'),
          ],
        ]}
      />
      <div>
        <SettingsButton application={application} />
      </div>
    </Section>
  );
}
