import type { ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import type { ApplicationData } from '../../server-core/api/data';
import { formatSize } from '../../server-core/api/sizes';
import { targetOf } from '../actions/applications';
import { askToDeployAfresh, hasData } from '../actions/data';
import { Button } from '../components/Button';
import { Loaded } from '../components/Loaded';
import { PathText } from '../components/PathText';
import { Facts, Section } from '../components/layout';
import { counted } from '../components/numbers';
import { useQuery } from '../data/use-query';

const MEASURE_MS = 5000;

/** The section of an application's page that shows the files that it has written. */
export function StoredData({ application }: { readonly application: ApplicationInfo }): ReactNode {
  const { name, source, origin, deployedAt } = application;
  const query = useQuery('getData', targetOf(application), { everyMs: MEASURE_MS, on: deployedAt });
  // An upload has no original on the server's machine, and a deployment from here would take one node off the farm.
  const original = source.kind === 'path' && origin !== 'Farm' ? source.path : undefined;
  return (
    <Section title="Data">
      <Loaded query={query} activity="Measuring">
        {(data) => (
          <>
            <Folders data={data} />
            {original && hasData(data) && (
              <div>
                <Button onClick={() => askToDeployAfresh(name, original)}>Deploy afresh…</Button>
              </div>
            )}
          </>
        )}
      </Loaded>
    </Section>
  );
}

function Folders({ data: { path, bytes, ownFiles } }: { readonly data: ApplicationData }): ReactNode {
  // An empty data folder may not exist yet, so the file manager could not show it.
  const dataFolder =
    bytes === 0 ? (
      `Empty · ${path}`
    ) : (
      <>
        {formatSize(bytes)} · <PathText path={path} />
      </>
    );
  const ownFolder =
    ownFiles.count === 0 ? (
      'Nothing written'
    ) : (
      <>
        {counted(ownFiles.count, 'file')} written, {formatSize(ownFiles.bytes)} ·{' '}
        <PathText path={ownFiles.path} />
      </>
    );
  return (
    <Facts
      facts={[
        ['Data folder', dataFolder],
        ['Its own folder', ownFolder],
      ]}
    />
  );
}
