import type { ReactNode } from 'react';
import { targetOf } from '../actions/applications';
import { Chart } from '../components/Chart';
import layout from '../components/layout.module.css';
import { formatMegabytes, formatNumber } from '../components/numbers';
import { useQuery } from '../data/use-query';
import type { ApplicationProps } from './ApplicationParts';

const SAMPLES_MS = 2000;
const MEGABYTE = 2 ** 20;

/** Charts of the application's CPU, memory and requests. */
export function Usage({ application, region }: ApplicationProps): ReactNode {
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
