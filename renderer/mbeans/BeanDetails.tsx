import type { ReactNode } from 'react';
import { formatTimestamp } from '../../server-core/api/log';
import { Loaded } from '../components/Loaded';
import { Page, Section, Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { useQuery } from '../data/use-query';
import { Attributes } from './Attributes';
import { OperationForm } from './OperationForm';
import { useMBeansStore } from './store';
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
            <h2>{objectName.slice(objectName.indexOf(':') + 1)}</h2>
            <p className={layout.small}>
              {objectName.split(':', 1)} · {description}
            </p>
          </div>
          {attributes.length > 0 && <Attributes objectName={objectName} attributes={attributes} />}
          {operations.length > 0 && (
            <Section title="Operations">
              {operations.map((operation, index) => (
                <OperationForm
                  key={`${operation.name} ${index}`}
                  objectName={objectName}
                  operation={operation}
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
