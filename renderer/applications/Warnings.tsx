/** The warnings of the deployment that put an application's revision in service. */
import { TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import { detailOf, explain } from '../../server-core/api/message';
import { DeployAgain } from '../actions/DeployAgain';
import { Fixes } from '../actions/Fixes';
import { targetOf } from '../actions/applications';
import { Button } from '../components/Button';
import { CodeLink } from '../components/CodeLink';
import { Problem } from '../components/Problem';
import { LinkButton } from '../components/layout';
import layout from '../components/layout.module.css';
import { counted } from '../components/numbers';
import { goTo } from '../data/navigation';
import styles from './Warnings.module.css';
import { useWarnings } from './use-warnings';

/** More warnings than this would push the other applications out of sight. */
const MOST_IN_LIST = 3;

interface WarningsProps {
  readonly application: ApplicationInfo;
}

/** For the list of applications. */
export function BriefWarnings({ application }: WarningsProps): ReactNode {
  const { warnings, dismiss } = useWarnings(application);
  return (
    <ul className={styles.warnings} aria-label={`Warnings of ${application.name}`}>
      {warnings.slice(0, MOST_IN_LIST).map((warning, index) => (
        <li key={index} className={styles.warning}>
          <TriangleAlert size={14} />
          <p>
            {explain(warning).message} <CodeLink code={warning.code} />
          </p>
          <Button
            variant="quiet"
            aria-label={`Dismiss ${warning.code}`}
            title="Dismiss"
            onClick={() => dismiss(warning)}
          >
            <X size={14} />
          </Button>
          <div className={styles.fix}>
            <DeployAgain source={application.source} warnings={[warning]} />
          </div>
          {detailOf(warning) && (
            <pre className={layout.inset} tabIndex={0}>
              {detailOf(warning)}
            </pre>
          )}
        </li>
      ))}
      {warnings.length > MOST_IN_LIST && (
        <li>
          <LinkButton onClick={() => goTo('applications', { application: targetOf(application) })}>
            {counted(warnings.length - MOST_IN_LIST, 'more warning')}
          </LinkButton>
        </li>
      )}
    </ul>
  );
}

/** For the application's page, which has room for each warning's cause and remedy. */
export function FullWarnings({ application }: WarningsProps): ReactNode {
  const { warnings, dismiss } = useWarnings(application);
  return warnings.map((warning, index) => (
    <Problem
      key={index}
      problem={warning}
      fixes={<Fixes title={application.name} problem={warning} source={application.source} />}
    >
      <Button onClick={() => dismiss(warning)}>Dismiss</Button>
    </Problem>
  ));
}
