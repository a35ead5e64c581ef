import type { ReactNode } from 'react';
import { formatTimestamp } from '../../server-core/api/log';
import { signatureOf, type OperationInfo } from '../../server-core/api/mbeans';
import { Loaded } from '../components/Loaded';
import { WrappingName } from '../components/Name';
import { Page, Section, Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { useQuery } from '../data/use-query';
import { Attributes } from './Attributes';
import { OperationForm } from './OperationForm';
import { useMBeansStore } from './store';
import { byName } from './value-tree';
import { textOf } from './values';

const SHOWN_NOTIFICATIONS = 50;

export function BeanDetails({ objectName }: { readonly objectName: string }): ReactNode {
  const info = useQuery('describeMBean', { objectName });
  const notifications = useMBeansStore((store) => store.notifications).filter(
    ({ source }) => source === objectName,
  );
  return (
    <Loaded query={info} activity="Asking the MBean">
      {({ description, attributes, operations }) => (
        <Page label={objectName}>
          <div>
            <h2>
              <WrappingName text={objectName.slice(objectName.indexOf(':') + 1)} />
            </h2>
            <p className={layout.small}>
              {objectName.split(':', 1)} · {description}
            </p>
          </div>
          {attributes.length > 0 && <Attributes objectName={objectName} attributes={attributes} />}
          {operations.length > 0 && (
            <Section title="Operations">
              {operations
                .toSorted((one, other) => byName(sortKeyOf(one), sortKeyOf(other)))
                .map((operation, index) => (
                  <OperationForm
                    key={`${operation.name} ${index}`}
                    objectName={objectName}
                    operation={operation}
                    isOverloaded={operations.some(
                      (other) => other !== operation && other.name === operation.name,
                    )}
                  />
                ))}
            </Section>
          )}
          <Table
            title="Notifications"
            columns={['Time', 'Type', 'Message']}
            rows={notifications
              .slice(-SHOWN_NOTIFICATIONS)
              .reverse()
              .map(({ timeStamp, type, message, userData }) => [
                <span className={layout.cut}>{formatTimestamp(timeStamp).slice(11, 19)}</span>,
                type,
                <span title={textOf(userData)}>{message}</span>,
              ])}
          />
        </Page>
      )}
    </Loaded>
  );
}

/** The JVM lists overloads in another order at each start. */
function sortKeyOf(operation: OperationInfo): string {
  return [operation.name, operation.parameters.length, ...(signatureOf(operation) ?? [])].join(' ');
}
