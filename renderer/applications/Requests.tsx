import { useState, type ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import { CLIENT_LEFT, hasFailed, type RequestInfo } from '../../server-core/api/requests';
import { targetOf } from '../actions/applications';
import { showLogsOf } from '../actions/logs';
import { Name } from '../components/Name';
import { LinkButton, Section } from '../components/layout';
import layout from '../components/layout.module.css';
import { counted, formatDuration, formatNumber } from '../components/numbers';
import { useQuery } from '../data/use-query';
import styles from './Requests.module.css';
import { summaryOf } from './request-summary';

const POLL_MS = 1000;
const SHOWN_REQUESTS = 100;

/** The application's latest requests, the newest first. */
export function Requests({ application }: { readonly application: ApplicationInfo }): ReactNode {
  const requests = useQuery('readRequests', targetOf(application), { everyMs: POLL_MS }).value ?? [];
  const [showsFailedOnly, setShowsFailedOnly] = useState(false);
  // New rows would move a link away from under the pointer or the focus.
  const [held, setHeld] = useState<readonly RequestInfo[]>();
  const { failedPercent, medianMs, slowMs } = summaryOf(requests);
  const shown = (held ?? requests)
    .filter((each) => !showsFailedOnly || hasFailed(each))
    .slice(-SHOWN_REQUESTS);
  if (requests.length === 0)
    return (
      <Section title="Recent requests">
        <p className={layout.muted}>It has had none since the server started.</p>
      </Section>
    );
  return (
    <Section title="Recent requests">
      <div className={styles.summary}>
        <span>Last {counted(requests.length, 'request')}</span>
        <span>
          <strong className={failedPercent > 0 ? layout.bad : undefined}>
            {formatNumber(failedPercent)}%
          </strong>{' '}
          failed
        </span>
        <span>
          <strong>{formatDuration(medianMs)}</strong> median
        </span>
        <span>
          <strong>{formatDuration(slowMs)}</strong> 95th percentile
        </span>
        <label>
          <input
            type="checkbox"
            checked={showsFailedOnly}
            onChange={() => setShowsFailedOnly(!showsFailedOnly)}
          />
          Failed only
        </label>
      </div>
      <div
        className={styles.requests}
        role="region"
        aria-label="Requests, the newest first"
        tabIndex={0}
        // The list may appear under a pointer that is at rest, and must then stay live.
        onPointerMove={() => setHeld(held ?? requests)}
        onPointerLeave={() => setHeld(undefined)}
        onFocus={() => setHeld(held ?? requests)}
        onBlur={() => setHeld(undefined)}
      >
        <table>
          <thead>
            <tr>
              {['Time', 'Method', 'Path', 'Status', 'Took', 'Rev.'].map((column) => (
                <th key={column}>{column}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.toReversed().map((request) => (
              <Row key={request.id} request={request} onTrace={() => showLogsOf(application.name, request)} />
            ))}
          </tbody>
        </table>
      </div>
    </Section>
  );
}

function Row({
  request,
  onTrace,
}: {
  readonly request: RequestInfo;
  readonly onTrace: () => void;
}): ReactNode {
  const { timestamp, method, path, status, milliseconds, revision } = request;
  return (
    <tr data-failed={hasFailed(request)} data-refused={status >= 400 && !hasFailed(request)}>
      <td title={timestamp}>{timestamp.slice(11, 19)}</td>
      <td>{method}</td>
      <td>
        <Name text={path} />
      </td>
      <td title={status === CLIENT_LEFT ? 'The client left before there was an answer' : undefined}>
        {hasFailed(request) ? (
          <LinkButton title="Show the trace around this request" onClick={onTrace}>
            {status} trace
          </LinkButton>
        ) : (
          status
        )}
      </td>
      <td>{formatDuration(milliseconds)}</td>
      <td>{revision}</td>
    </tr>
  );
}
